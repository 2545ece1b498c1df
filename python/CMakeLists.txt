find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS core.cpp)
target_link_libraries(_core PRIVATE crewpair_api_objects crewpair_run)
target_link_options(_core PRIVATE LINKER:--as-needed)
# nanobind's own sources are neither held to this project's warnings, nor linted.
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF)

if(SKBUILD)
    install(TARGETS _core DESTINATION crewpair)
    return()
endif()

# The package as pip would lay it out, for the tests.
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/crewpair)
file(GLOB package_files CONFIGURE_DEPENDS crewpair/*.py)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/crewpair)
foreach(file ${package_files})
    configure_file(${file} ${CMAKE_CURRENT_BINARY_DIR}/crewpair/ COPYONLY)
endforeach()
