# Parsing these takes half of the time that most files need.
file(CONFIGURE OUTPUT common.cpp CONTENT "")
add_library(crewpair_common STATIC ${CMAKE_CURRENT_BINARY_DIR}/common.cpp)
target_link_libraries(crewpair_common PRIVATE fmt::fmt)
target_precompile_headers(crewpair_common PRIVATE <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map>
                          <memory> <optional> <span> <string> <unordered_map> <variant> <vector> <fmt/format.h>)

# One library for each folder, so that the linker enforces who may use whom.
function(crewpair_library folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/cuda/[^/]*$")
    add_library(crewpair_${folder} STATIC ${sources})
    target_include_directories(crewpair_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(crewpair_${folder} ${ARGN})
    target_precompile_headers(crewpair_${folder} REUSE_FROM crewpair_common)
endfunction()

crewpair_library(platform PUBLIC fmt::fmt PRIVATE Threads::Threads)
crewpair_library(teamwork PUBLIC crewpair_platform cereal::cereal PRIVATE Threads::Threads)
crewpair_library(model PUBLIC crewpair_platform)
crewpair_library(checker PUBLIC crewpair_model)
crewpair_library(rules PUBLIC crewpair_model)
crewpair_library(io PUBLIC crewpair_checker PRIVATE crewpair_rules nlohmann_json::nlohmann_json ZLIB::ZLIB
                 ${CCTZ_LIBRARY} PkgConfig::LibZip pugixml::pugixml)
crewpair_library(report PUBLIC crewpair_io PRIVATE nlohmann_json::nlohmann_json PkgConfig::XlsxWriter)
crewpair_library(ml PUBLIC crewpair_model PRIVATE Eigen3::Eigen ${DNNL_LIBRARY} gomp)
crewpair_library(pricing PUBLIC crewpair_rules)
crewpair_library(master PUBLIC crewpair_model crewpair_teamwork PRIVATE PkgConfig::Clp PkgConfig::Cbc)
crewpair_library(method_parts PUBLIC crewpair_master crewpair_pricing crewpair_checker)
crewpair_library(run_state PUBLIC crewpair_method_parts)
crewpair_library(methods PUBLIC crewpair_run_state crewpair_ml)
crewpair_library(storage PUBLIC crewpair_io crewpair_run_state crewpair_ml PRIVATE HDF5::HDF5 Boost::headers)
crewpair_library(run PUBLIC crewpair_methods crewpair_storage crewpair_report PRIVATE nlohmann_json::nlohmann_json)

set(version_file ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(crewpair_version BYPRODUCTS ${version_file}
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_file}
            -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake)
add_dependencies(crewpair_run crewpair_version)
target_sources(crewpair_run PRIVATE ${version_file})
set_source_files_properties(${version_file} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(${PROJECT_SOURCE_DIR}/cmake/report_template.cmake)
target_include_directories(crewpair_report SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_include_directories(crewpair_io SYSTEM PRIVATE ${CCTZ_INCLUDE_DIR})
target_include_directories(crewpair_ml SYSTEM PRIVATE ${DNNL_INCLUDE_DIR})

# They go into both the shared library and the Python module.
file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp)
add_library(crewpair_api_objects OBJECT ${api_sources})
target_include_directories(crewpair_api_objects PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(crewpair_api_objects PRIVATE crewpair_run Threads::Threads)
if(SKBUILD)
    return()
endif()

crewpair_library(parallel PUBLIC crewpair_run PRIVATE MPI::MPI_CXX Threads::Threads)

if(CREWPAIR_HAS_CUDA)
    file(GLOB cuda_sources CONFIGURE_DEPENDS ml/network/cuda/*.cpp ml/network/cuda/*.cu)
    add_library(crewpair_cuda STATIC ${cuda_sources})
    target_include_directories(crewpair_cuda PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_include_directories(crewpair_cuda SYSTEM PUBLIC ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES}
                               ${CUDNN_INCLUDE_DIR} ${CUBLAS_INCLUDE_DIR})
    target_compile_definitions(crewpair_cuda PRIVATE CREWPAIR_CUDNN_FOLDER="${CUDNN_FOLDER}"
                               CREWPAIR_CUBLAS_FOLDER="${CUBLAS_FOLDER}")
    target_compile_options(crewpair_cuda PRIVATE $<$<COMPILE_LANGUAGE:CUDA>:--fmad=false>)
    target_link_libraries(crewpair_cuda PRIVATE crewpair_platform ${CMAKE_DL_LIBS})
    target_link_libraries(crewpair_ml PRIVATE crewpair_cuda)
    target_compile_definitions(crewpair_ml PRIVATE CREWPAIR_CUDA)
endif()

add_library(crewpair_api SHARED)
add_library(crewpair::crewpair ALIAS crewpair_api)
set_target_properties(crewpair_api PROPERTIES OUTPUT_NAME crewpair EXPORT_NAME crewpair VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(crewpair_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(crewpair_api INTERFACE cxx_std_17)
target_link_libraries(crewpair_api PRIVATE crewpair_api_objects)
target_link_options(crewpair_api PRIVATE LINKER:--as-needed)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(crewpair_cli OBJECT ${cli_sources})
target_precompile_headers(crewpair_cli REUSE_FROM crewpair_common)
target_link_libraries(crewpair_cli PUBLIC crewpair_run Boost::program_options Threads::Threads)

add_executable(crewpair)
set_target_properties(crewpair PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(crewpair PRIVATE crewpair_cli crewpair_parallel)

# The same program for SimGrid's simulated cluster. Its own calls to MPI take the place of the library's.
pkg_check_modules(SimGrid QUIET IMPORTED_TARGET simgrid)
if(SimGrid_FOUND)
    add_library(crewpair_simulated MODULE EXCLUDE_FROM_ALL parallel/world.cpp parallel/mpi_carrier.cpp)
    set_target_properties(crewpair_simulated PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_compile_definitions(crewpair_simulated PRIVATE CREWPAIR_SIMULATED SMPI_NO_OVERRIDE_MALLOC)
    target_include_directories(crewpair_simulated SYSTEM PRIVATE ${SimGrid_INCLUDEDIR}/smpi)
    add_dependencies(crewpair_simulated crewpair_parallel)
    target_link_libraries(crewpair_simulated PRIVATE $<TARGET_FILE:crewpair_parallel> crewpair_cli PkgConfig::SimGrid)
    target_link_options(crewpair_simulated PRIVATE LINKER:-z,defs)
endif()
