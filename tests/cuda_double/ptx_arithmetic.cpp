#include "cuda_double/ptx_arithmetic.hpp"

#include <algorithm>
#include <bit>
#include <cfenv>
#include <cmath>
#include <map>

#include "cuda_double/device_memory.hpp"

namespace crewpair::fake {
namespace {

using Table = std::map<std::string, Arithmetic>;

template <class T>
T as(Word word) {
    if constexpr (std::is_same_v<T, float>) {
        return std::bit_cast<float>(static_cast<std::uint32_t>(word));
    } else {
        return static_cast<T>(word);
    }
}

Word bits(float value) {
    return std::bit_cast<std::uint32_t>(value);
}

/// `function` takes one to three values of the type T.
template <class T, class Function>
Arithmetic on(Function /*function*/) {
    return [](Word a, [[maybe_unused]] Word b, [[maybe_unused]] Word c) -> Word {
        const auto result = [&] {
            if constexpr (std::is_invocable_v<Function, T>) return Function()(as<T>(a));
            if constexpr (std::is_invocable_v<Function, T, T>) return Function()(as<T>(a), as<T>(b));
            if constexpr (std::is_invocable_v<Function, T, T, T>) return Function()(as<T>(a), as<T>(b), as<T>(c));
        }();
        if constexpr (std::is_same_v<decltype(result), const float>) {
            return bits(result);
        } else {
            return static_cast<Word>(result);
        }
    };
}

template <class T>
T divisor(T value) {
    if (value == 0) throw KernelFault("a division by zero");
    return value;
}

/// The volatiles keep the operation between the changes of the mode.
float fused(int rounding, float a, float b, float c) {
    const volatile float first = a;
    std::fesetround(rounding);
    const volatile float result = std::fma(first, b, c);
    std::fesetround(FE_TONEAREST);
    return result;
}

float flushed(float value) {
    return std::fpclassify(value) == FP_SUBNORMAL ? std::copysign(0.0F, value) : value;
}

/// Those that end in u also hold for NaN.
template <class T>
void add_comparisons(Table& table, const std::string& type) {
    table["setp.eq" + type] = on<T>([](T a, T b) { return a == b; });
    table["setp.ne" + type] = on<T>([](T a, T b) { return a < b || a > b; });
    table["setp.lt" + type] = on<T>([](T a, T b) { return a < b; });
    table["setp.le" + type] = on<T>([](T a, T b) { return a <= b; });
    table["setp.gt" + type] = on<T>([](T a, T b) { return a > b; });
    table["setp.ge" + type] = on<T>([](T a, T b) { return a >= b; });
    table["setp.neu" + type] = on<T>([](T a, T b) { return a != b; });
    table["setp.leu" + type] = on<T>([](T a, T b) { return !(a > b); });
    table["setp.geu" + type] = on<T>([](T a, T b) { return !(a < b); });
    table["mov" + type] = [](Word a, Word, Word) { return a; };
    table["selp" + type] = [](Word a, Word b, Word c) { return c != 0 ? a : b; };
}

/// What wraps around is computed on whole words.
template <class T>
void add_integers(Table& table, const std::string& type) {
    add_comparisons<T>(table, type);
    table["add" + type] = on<Word>([](Word a, Word b) { return a + b; });
    table["sub" + type] = on<Word>([](Word a, Word b) { return a - b; });
    table["neg" + type] = on<Word>([](Word a) { return -a; });
    table["mul.lo" + type] = on<Word>([](Word a, Word b) { return a * b; });
    table["mad.lo" + type] = on<Word>([](Word a, Word b, Word c) { return a * b + c; });
    table["and" + type] = on<Word>([](Word a, Word b) { return a & b; });
    table["or" + type] = on<Word>([](Word a, Word b) { return a | b; });
    table["xor" + type] = on<Word>([](Word a, Word b) { return a ^ b; });
    table["not" + type] = on<Word>([](Word a) { return ~a; });
    table["shl" + type] = on<Word>([](Word a, Word b) { return b < 64 ? a << b : 0; });
    table["shr" + type] = on<T>([](T a, T b) { return a >> std::min<T>(b, 8 * sizeof(T) - 1); });
    table["mul.wide" + type] = on<T>([](T a, T b) { return static_cast<Word>(a) * static_cast<Word>(b); });
    table["div" + type] = on<T>([](T a, T b) { return a / divisor(b); });
    table["rem" + type] = on<T>([](T a, T b) { return a % divisor(b); });
    table["min" + type] = on<T>([](T a, T b) { return std::min(a, b); });
    table["max" + type] = on<T>([](T a, T b) { return std::max(a, b); });
    for (const char* to : {"cvt.s32", "cvt.u32", "cvt.s64", "cvt.u64"}) table[to + type] = on<T>([](T a) { return a; });
    table["cvt.rn.f32" + type] = on<T>([](T a) { return static_cast<float>(a); });
}

void add_floats(Table& table) {
    add_comparisons<float>(table, ".f32");
    table["add.rn.f32"] = on<float>([](float a, float b) { return a + b; });
    table["sub.rn.f32"] = on<float>([](float a, float b) { return a - b; });
    table["mul.rn.f32"] = on<float>([](float a, float b) { return a * b; });
    table["div.rn.f32"] = on<float>([](float a, float b) { return a / b; });
    table["rcp.rn.f32"] = on<float>([](float a) { return 1 / a; });
    table["sqrt.rn.f32"] = on<float>([](float a) { return std::sqrt(a); });
    table["neg.f32"] = on<float>([](float a) { return -a; });
    table["abs.f32"] = on<float>([](float a) { return std::abs(a); });
    table["min.f32"] = on<float>([](float a, float b) { return std::fmin(a, b); });
    table["max.f32"] = on<float>([](float a, float b) { return std::fmax(a, b); });
    table["fma.rn.f32"] = on<float>([](float a, float b, float c) { return std::fma(a, b, c); });
    table["fma.rm.f32"] = on<float>([](float a, float b, float c) { return fused(FE_DOWNWARD, a, b, c); });
    table["add.rz.f32"] = on<float>([](float a, float b) { return fused(FE_TOWARDZERO, a, 1, b); });
    table["cvt.sat.f32.f32"] = on<float>([](float a) { return std::fmin(std::fmax(a, 0.0F), 1.0F); });
    // A GPU may be off by two units in the last place.
    table["ex2.approx.ftz.f32"] = on<float>([](float a) { return flushed(std::exp2(flushed(a))); });
}

Table make_table() {
    Table table;
    add_integers<std::int32_t>(table, ".s32");
    add_integers<std::int64_t>(table, ".s64");
    for (const char* type : {".u32", ".b32"}) add_integers<std::uint32_t>(table, type);
    for (const char* type : {".u64", ".b64"}) add_integers<std::uint64_t>(table, type);
    add_floats(table);
    for (const std::string name : {"and", "or", "xor", "mov"}) table[name + ".pred"] = table[name + ".b32"];
    table["not.pred"] = on<Word>([](Word a) { return a == 0; });
    table["cvta.to.global.u64"] = table["mov.u64"];
    return table;
}

}  // namespace

Arithmetic arithmetic_named(const std::string& name) {
    static const Table table = make_table();
    const auto found = table.find(name);
    return found == table.end() ? nullptr : found->second;
}

}  // namespace crewpair::fake
