# The kernels once more, with the same options, as the intermediate code that the double interprets.
add_library(crewpair_ptx OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/src/ml/network/cuda/launch.cu)
set_target_properties(crewpair_ptx PROPERTIES CUDA_PTX_COMPILATION ON CUDA_ARCHITECTURES 75-virtual)
target_include_directories(crewpair_ptx PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_options(crewpair_ptx PRIVATE $<TARGET_PROPERTY:crewpair_cuda,COMPILE_OPTIONS>)

# Objects, so that the linker takes them before any library.
file(GLOB double_sources CONFIGURE_DEPENDS *.cpp)
add_library(crewpair_cuda_double OBJECT EXCLUDE_FROM_ALL ${double_sources})
target_include_directories(crewpair_cuda_double PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(crewpair_cuda_double PUBLIC crewpair_cuda)
target_compile_definitions(crewpair_cuda_double PRIVATE CREWPAIR_PTX_FILE="$<TARGET_OBJECTS:crewpair_ptx>")
add_dependencies(crewpair_cuda_double crewpair_ptx)

add_executable(crewpair_on_double EXCLUDE_FROM_ALL)
target_link_libraries(crewpair_on_double PRIVATE crewpair_cuda_double crewpair_cli crewpair_parallel)

add_executable(crewpair_double_tests EXCLUDE_FROM_ALL ../ml/cuda/on_double_test.cpp)
target_link_libraries(crewpair_double_tests PRIVATE crewpair_cuda_double crewpair_ml GTest::gtest_main GTest::gmock)
target_compile_options(crewpair_double_tests PRIVATE -O0)
gtest_discover_tests(crewpair_double_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

# Whoever builds the tests gets these.
add_dependencies(crewpair_tests crewpair_on_double crewpair_double_tests)
