#pragma once

#include <cstddef>

/// The largest rules that are accepted, so that none overflows the stack or takes long to read.
namespace crewpair::language::sizes {

inline constexpr std::size_t rules = 200;
inline constexpr std::size_t name_bytes = 60;
/// The words, numbers and signs in the value of one key.
inline constexpr std::size_t tokens = 2000;
/// Of brackets, functions and prefixes within one another.
inline constexpr int nesting = 30;
/// Of the syntax tree, in which each operator of a chain such as a + b + c adds one.
inline constexpr int height = 100;
/// Of an Expression, in which `in` and `between` repeat their left side.
inline constexpr std::size_t nodes = 10'000;
/// Those of the two tables that rules read.
inline constexpr std::size_t columns = 100;
/// As it is written in a rule or a cell, or worked out from constants.
inline constexpr double number = 1e9;
/// Of a product, if each quantity in it were the largest `number`. No sum of such products can overflow.
inline constexpr double product = 1e100;

}  // namespace crewpair::language::sizes
