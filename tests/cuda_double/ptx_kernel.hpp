#pragma once

#include <vector_types.h>

#include <array>
#include <map>
#include <string>
#include <vector>

#include "cuda_double/device_memory.hpp"
#include "cuda_double/ptx_arithmetic.hpp"

namespace crewpair::fake {

/// An entry of PTX, interpreted one thread after the other. It knows no shared memory and no barriers.
class PtxKernel {
public:
    /// By name. Throws std::invalid_argument on what it does not know.
    [[nodiscard]] static std::map<std::string, PtxKernel> parse(const std::string& ptx);

    /// `arguments` are as for cudaLaunchKernel. Throws KernelFault.
    void launch(dim3 grid, dim3 block, void** arguments) const;

private:
    using Words = std::vector<std::string>;

    /// Operands are slots, which hold registers, constants and labels alike.
    struct Instruction {
        enum class Kind : std::uint8_t { compute, load_parameter, load, load_signed, store, branch, leave };
        Kind kind = Kind::compute;
        Arithmetic arithmetic = nullptr;
        /// It runs if this slot holds a truth other than `unless`.
        int guard = 0;
        bool unless = false;
        std::array<int, 4> slots{};
        /// Of an address, and the bytes of a parameter there.
        std::int64_t offset = 0;
        std::size_t bytes = 0;
    };

    struct Parameter {
        std::size_t offset;
        std::size_t bytes;
    };

    int slot_of(const std::string& operand);
    void read_line(Words words);
    void read_access(Instruction instruction, const Words& words);
    void run_thread(std::vector<Word>& slots, const std::string& parameters, const Thread& thread) const;

    std::map<std::string, int> slot_by_name_;
    std::vector<Word> first_values_;
    std::map<std::string, std::size_t> parameter_by_name_;
    std::vector<Parameter> parameters_;
    std::vector<Instruction> code_;
};

}  // namespace crewpair::fake
