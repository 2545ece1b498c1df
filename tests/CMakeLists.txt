include(GoogleTest)

file(GLOB test_sources CONFIGURE_DEPENDS */*.cpp)
add_executable(crewpair_tests EXCLUDE_FROM_ALL ${test_sources})
target_include_directories(crewpair_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(crewpair_tests PRIVATE CREWPAIR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(crewpair_tests PRIVATE crewpair_methods crewpair_storage GTest::gtest_main GTest::gmock)
if(CREWPAIR_HAS_CUDA)
    file(GLOB cuda_sources CONFIGURE_DEPENDS ml/cuda/*.cpp)
    target_sources(crewpair_tests PRIVATE ${cuda_sources})
    target_link_libraries(crewpair_tests PRIVATE crewpair_cuda)
endif()
# The time goes into the libraries under test, and optimising the tests would triple their build.
target_compile_options(crewpair_tests PRIVATE -O0)
target_precompile_headers(crewpair_tests PRIVATE <gmock/gmock.h> <filesystem> <fmt/core.h>)
gtest_discover_tests(crewpair_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

# These run the program as a user does. They need only Python's standard library.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(cli.${name} PROPERTIES
        ENVIRONMENT "CREWPAIR=$<TARGET_FILE:crewpair>;MPIEXEC=${MPIEXEC_EXECUTABLE}"
        SKIP_REGULAR_EXPRESSION "OK \\(skipped" TIMEOUT 900)
endforeach()
# Ranks that share a first-order solve wait for one another at every step, and crawl beside another test.
set_tests_properties(cli.test_ranks PROPERTIES PROCESSORS 2)

add_test(NAME installation.install COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
add_test(NAME installation.use COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/system/use_installation.sh ${CMAKE_CURRENT_BINARY_DIR}/installed)
set_tests_properties(installation.install PROPERTIES FIXTURES_SETUP installed)
set_tests_properties(installation.use PROPERTIES FIXTURES_REQUIRED installed)
