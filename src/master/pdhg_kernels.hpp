#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "master/pdhg.hpp"
#include "platform/instruction_set.hpp"

namespace crewpair {

/// Fixed-point units of a column's value and of its credit coefficient.
inline constexpr float value_unit = 0x1p20F;
inline constexpr float credit_unit = 0x1p16F;

/// One iteration's blend of the reflected point with the anchor. At a restart the plain PDHG point replaces both.
struct Blend {
    float of_reflection;
    bool restart;
};

/// The primal side of the iteration: columns of equal length and base side by side, for vector instructions.
class ColumnBlocks {
public:
    static constexpr int lanes = 16;
    using Lanes = std::array<float, lanes>;

    struct alignas(64) Block {
        Lanes reduced_cost{};
        Lanes step{};
        Lanes credit{};
        Lanes value{};
        Lanes anchor{};
    };

    struct Shape {
        std::int32_t length;
        std::int32_t base;
        std::int32_t quotas;
    };

    ColumnBlocks(const PdhgProblem& problem, InstructionSet set);

    /// Steps every column, and adds the reflected values to each row's `cover` and each base's `credit`.
    void step(const float* leg_moves, const float* base_moves, Blend blend, std::int64_t* cover, std::int64_t* credit);
    /// In the problem's order.
    [[nodiscard]] std::vector<float> values() const;
    /// What one step reads.
    [[nodiscard]] std::size_t bytes() const { return blocks_.size() * sizeof(Block) + rows_.size() * sizeof(rows_[0]); }

private:
    struct LaneQuota {
        std::int32_t lane;
        std::int32_t row;
        float amount;
        /// In credit_unit.
        std::int64_t fixed_amount;
    };
    void append(const PdhgProblem& problem, std::span<const std::int32_t> members);

    InstructionSet set_;
    std::vector<Block> blocks_;
    std::vector<Shape> shapes_;
    std::vector<std::int32_t> rows_;
    /// By block.
    std::vector<LaneQuota> quotas_;
    /// Per column of the problem: its block times the lanes, plus its lane.
    std::vector<std::size_t> places_;
};

/// The dual side: steps each row along its residual `slopes` at the reflected primal point.
void step_rows(const PdhgRows& rows, std::span<const float> slopes, Blend blend, float* moves, float* anchors,
               InstructionSet set);
/// The same for the first rows, whose residual is one less their cover.
void step_rows(const PdhgRows& rows, std::span<const std::int64_t> cover, Blend blend, float* moves, float* anchors,
               InstructionSet set);

}  // namespace crewpair
