#pragma once

#include <cstdint>
#include <string>

namespace crewpair::fake {

/// A register. A narrower value lies in its low bits.
using Word = std::uint64_t;
/// From the sources of an instruction, of which it ignores those that it does not have.
using Arithmetic = Word (*)(Word, Word, Word);

/// By the whole name of a PTX instruction, such as "mad.lo.s32". Null if it is unknown.
[[nodiscard]] Arithmetic arithmetic_named(const std::string& name);

}  // namespace crewpair::fake
