cmake_minimum_required(VERSION 3.22)
project(crewpair VERSION 0.2.0 DESCRIPTION "Airline crew pairing solver" LANGUAGES C CXX)

option(CREWPAIR_WERROR "Treat compiler warnings as errors" OFF)
option(BUILD_TESTING "Build the tests, if GoogleTest is found" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The static libraries also go into the shared one, which exports only its API.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only MPI's C interface is used")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(cereal REQUIRED)
find_package(pugixml REQUIRED)
# Eigen takes a request for one major version as a refusal of the next.
find_package(Eigen3 REQUIRED NO_MODULE)
find_path(CCTZ_INCLUDE_DIR cctz/time_zone.h REQUIRED)
find_library(CCTZ_LIBRARY cctz REQUIRED)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
# oneDNN's own package file demands OpenCL's headers, which nothing here uses.
find_path(DNNL_INCLUDE_DIR dnnl.h REQUIRED)
find_library(DNNL_LIBRARY dnnl REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp coinutils)
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET cbc)
pkg_check_modules(LibZip REQUIRED IMPORTED_TARGET libzip)
include(cmake/cuda.cmake)

# Fused multiply-adds would make a plan depend on the processor that each rank runs on. The last two flags change no
# result, and let loops with comparisons and square roots be vectorised.
set(flags -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fopenmp-simd -fno-math-errno -fno-trapping-math)
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
if(CREWPAIR_WERROR)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Werror> $<$<COMPILE_LANGUAGE:CUDA>:-Werror=all-warnings>)
endif()

add_subdirectory(src)
add_subdirectory(examples/library EXCLUDE_FROM_ALL)
include(cmake/install.cmake)

find_package(GTest CONFIG QUIET)
if(BUILD_TESTING AND GTest_FOUND AND TARGET GTest::gmock)
    enable_testing()
    add_subdirectory(tests)
endif()

find_package(benchmark CONFIG QUIET)
if(benchmark_FOUND)
    add_subdirectory(benchmarks)
endif()
