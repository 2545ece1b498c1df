cmake_minimum_required(VERSION 3.22)
project(crewpair VERSION 0.1.0 DESCRIPTION "Airline crew pairing solver" LANGUAGES C CXX)

option(CREWPAIR_WERROR "Treat compiler warnings as errors" OFF)
option(BUILD_TESTING "Build the tests, if GoogleTest is found" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only MPI's C interface is used")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(cereal REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp coinutils)

# Fused multiply-adds would make a plan depend on the processor that each rank runs on.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fopenmp-simd)
if(CREWPAIR_WERROR)
    add_compile_options(-Werror)
endif()

add_subdirectory(src)

find_package(GTest CONFIG QUIET)
if(BUILD_TESTING AND GTest_FOUND AND TARGET GTest::gmock)
    enable_testing()
    add_subdirectory(tests)
endif()

find_package(benchmark CONFIG QUIET)
if(benchmark_FOUND)
    add_subdirectory(benchmarks)
endif()
