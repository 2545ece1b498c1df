#include "cuda_double/ptx_kernel.hpp"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <sstream>

namespace crewpair::fake {
namespace {

/// More means that a thread would not end.
constexpr int most_steps_of_a_thread = 10'000'000;

std::vector<std::string> words_of(std::string line) {
    line = line.substr(0, line.find("//"));
    std::ranges::replace_if(
        line, [](char letter) { return std::strchr(",;(){}[]", letter) != nullptr; }, ' ');
    std::istringstream stream(line);
    return {std::istream_iterator<std::string>(stream), {}};
}

/// Of the type that a name ends in.
std::size_t bytes_of(const std::string& name) {
    return std::stoul(name.substr(name.rfind('.') + 2)) / 8;
}

std::array<unsigned, 3> coordinates(std::uint64_t number, dim3 shape) {
    return {static_cast<unsigned>(number % shape.x), static_cast<unsigned>(number / shape.x % shape.y),
            static_cast<unsigned>(number / shape.x / shape.y)};
}

}  // namespace

std::map<std::string, PtxKernel> PtxKernel::parse(const std::string& ptx) {
    std::map<std::string, PtxKernel> kernels;
    PtxKernel* kernel = nullptr;
    std::istringstream lines(ptx);
    for (std::string line; std::getline(lines, line);) {
        Words words = words_of(line);
        if (std::ranges::count(words, ".entry") > 0) {
            kernel = &kernels[words.back()];
            // In the order in which a launch fills them.
            for (const std::string name : {"%tid", "%ctaid", "%ntid", "%nctaid"}) {
                for (const char* axis : {".x", ".y", ".z"}) kernel->slot_of(name + axis);
            }
        } else if (kernel != nullptr && !words.empty()) {
            kernel->read_line(std::move(words));
        }
    }
    return kernels;
}

int PtxKernel::slot_of(const std::string& operand) {
    const auto [found, is_new] = slot_by_name_.try_emplace(operand, first_values_.size());
    if (!is_new) return found->second;
    if (operand.starts_with('%') || operand.starts_with('$')) {
        first_values_.push_back(0);
    } else {
        const bool is_float = operand.starts_with("0f");
        first_values_.push_back(is_float ? std::stoull(operand.substr(2), nullptr, 16)
                                         : std::stoull(operand, nullptr, 0));
    }
    return found->second;
}

void PtxKernel::read_line(Words words) {
    if (words[0] == ".param") {
        const bool is_array = words[1] == ".align";
        const std::size_t offset = parameters_.empty() ? 0 : parameters_.back().offset + parameters_.back().bytes;
        parameter_by_name_[words[is_array ? 4 : 2]] = parameters_.size();
        parameters_.push_back({offset, is_array ? bytes_of(words[3]) * std::stoul(words[5]) : bytes_of(words[1])});
    }
    if (words[0].starts_with('.')) return;
    if (words[0].ends_with(':')) {
        const int label = slot_of(words[0].substr(0, words[0].size() - 1));
        first_values_[label] = code_.size();
        return;
    }
    Instruction instruction{.guard = slot_of("1")};
    if (words[0].starts_with('@')) {
        instruction.unless = words[0][1] == '!';
        instruction.guard = slot_of(words[0].substr(instruction.unless ? 2 : 1));
        words.erase(words.begin());
    }
    const std::string& name = words[0];
    if (name.starts_with("ld.") || name.starts_with("st.")) return read_access(instruction, words);
    if (name == "ret") {
        instruction.kind = Instruction::Kind::leave;
    } else if (name == "bra" || name == "bra.uni") {
        instruction.kind = Instruction::Kind::branch;
    } else {
        instruction.arithmetic = arithmetic_named(name);
        if (instruction.arithmetic == nullptr) throw std::invalid_argument("the double does not know " + name);
    }
    for (std::size_t i = 1; i < words.size(); ++i) instruction.slots.at(i - 1) = slot_of(words[i]);
    code_.push_back(instruction);
}

/// A vector becomes one instruction for each of its elements.
void PtxKernel::read_access(Instruction instruction, const Words& words) {
    using enum Instruction::Kind;
    const std::string& name = words[0];
    const bool stores = name.starts_with("st.");
    const std::string& address = stores ? words[1] : words.back();
    const std::size_t plus = address.find('+');
    const std::string base = address.substr(0, plus);
    instruction.offset = plus == std::string::npos ? 0 : std::stoll(address.substr(plus + 1));
    instruction.bytes = bytes_of(name);
    if (name.starts_with("ld.param.")) {
        instruction.kind = load_parameter;
        instruction.offset += parameters_[parameter_by_name_.at(base)].offset;
    } else if (name.substr(2).starts_with(".global.") && instruction.bytes == sizeof(float)) {
        instruction.kind = stores ? store : name.ends_with(".s32") ? load_signed : load;
        instruction.slots[1] = slot_of(base);
    } else {
        throw std::invalid_argument("the double does not know " + name);
    }
    for (std::size_t element = 0; element + 2 < words.size(); ++element, instruction.offset += instruction.bytes) {
        instruction.slots[0] = slot_of(words[element + (stores ? 2 : 1)]);
        code_.push_back(instruction);
    }
}

void PtxKernel::launch(dim3 grid, dim3 block, void** arguments) const {
    static std::uint64_t threads_so_far = 0;
    std::string parameters;
    for (const Parameter& parameter : parameters_) parameters.append(static_cast<char*>(*arguments++), parameter.bytes);
    std::vector<Word> slots = first_values_;
    std::ranges::copy(std::array{block.x, block.y, block.z, grid.x, grid.y, grid.z}, slots.begin() + 6);
    const std::uint64_t first = threads_so_far + 1;
    const std::uint64_t per_block = block.x * block.y * block.z;
    for (std::uint64_t thread = 0; thread < per_block * grid.x * grid.y * grid.z; ++thread) {
        std::ranges::copy(coordinates(thread % per_block, block), slots.begin());
        std::ranges::copy(coordinates(thread / per_block, grid), slots.begin() + 3);
        run_thread(slots, parameters, {++threads_so_far, first});
    }
}

void PtxKernel::run_thread(std::vector<Word>& slots, const std::string& parameters, const Thread& thread) const {
    std::size_t next = 0;
    for (int step = 0; step < most_steps_of_a_thread; ++step) {
        const Instruction& instruction = code_.at(next++);
        if ((slots[instruction.guard] != 0) == instruction.unless) continue;
        const auto [target, a, b, c] = instruction.slots;
        switch (instruction.kind) {
            case Instruction::Kind::compute:
                slots[target] = instruction.arithmetic(slots[a], slots[b], slots[c]);
                break;
            case Instruction::Kind::load_parameter:
                slots[target] = 0;
                parameters.copy(reinterpret_cast<char*>(&slots[target]), instruction.bytes, instruction.offset);
                break;
            case Instruction::Kind::load:
                slots[target] = load(slots[a] + instruction.offset, thread);
                break;
            case Instruction::Kind::load_signed:
                slots[target] = static_cast<std::int32_t>(load(slots[a] + instruction.offset, thread));
                break;
            case Instruction::Kind::store:
                store(slots[a] + instruction.offset, slots[target], thread);
                break;
            case Instruction::Kind::branch:
                next = slots[target];
                break;
            case Instruction::Kind::leave:
                return;
        }
    }
    throw KernelFault("a thread that does not end");
}

}  // namespace crewpair::fake
