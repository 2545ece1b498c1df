include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(crewpair_truth STATIC EXCLUDE_FROM_ALL ${support_sources})
target_include_directories(crewpair_truth PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crewpair_truth PUBLIC crewpair_run)
target_compile_options(crewpair_truth PRIVATE -O1)

add_executable(crewpair_audit EXCLUDE_FROM_ALL system/audit.cpp)
target_link_libraries(crewpair_audit PRIVATE crewpair_truth)

file(GLOB test_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER test_sources EXCLUDE REGEX "/(support|system|cuda_double)/[^/]*$")
add_executable(crewpair_tests EXCLUDE_FROM_ALL ${test_sources})

target_compile_definitions(crewpair_tests PRIVATE CREWPAIR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(crewpair_tests PRIVATE crewpair_truth GTest::gtest_main GTest::gmock)
# The time goes into the libraries under test, and optimising the tests would triple their build.
target_compile_options(crewpair_tests PRIVATE -O0)
target_precompile_headers(crewpair_tests PRIVATE <gmock/gmock.h> <filesystem> <fmt/format.h>)
gtest_discover_tests(crewpair_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

if(CREWPAIR_HAS_CUDA)
    target_sources(crewpair_tests PRIVATE ml/cuda/real_cudnn_test.cpp)
    target_link_libraries(crewpair_tests PRIVATE crewpair_cuda)
    add_subdirectory(cuda_double)
endif()

# These run the program as a user does. They need only Python's standard library.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME cli.${name} COMMAND Python3::Interpreter -B run_suite.py ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(cli.${name} PROPERTIES
        ENVIRONMENT "CREWPAIR=$<TARGET_FILE:crewpair>;MPIEXEC=${MPIEXEC_EXECUTABLE};CREWPAIR_ON_DOUBLE=$<$<TARGET_EXISTS:crewpair_on_double>:${CMAKE_CURRENT_BINARY_DIR}/cuda_double/crewpair_on_double>"
        SKIP_RETURN_CODE 77 TIMEOUT 900)
endforeach()
# Ranks that share a first-order solve wait for one another at every step, and crawl beside another test.
set_tests_properties(cli.test_ranks PROPERTIES PROCESSORS 2)
# CREWPAIR_SEQUENCES may ask for hundreds. The harness still ends each command that hangs.
set_tests_properties(cli.test_sequences PROPERTIES TIMEOUT 36000)

add_test(NAME installation.install COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
add_test(NAME installation.use COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/system/use_installation.sh ${CMAKE_CURRENT_BINARY_DIR}/installed)
set_tests_properties(installation.install PROPERTIES FIXTURES_SETUP installed)
set_tests_properties(installation.use PROPERTIES FIXTURES_REQUIRED installed)

if(CREWPAIR_PYTHON)
    add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(python PROPERTIES TIMEOUT 900
        ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;CREWPAIR=$<TARGET_FILE:crewpair>")
endif()
