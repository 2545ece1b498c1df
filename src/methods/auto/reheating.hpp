#pragma once

namespace crewpair {

/// Gets a neighbourhood search out of a local optimum. After some batches without a gain, a cycle begins whose first
/// batches accept exchanges that cost a little, and whose others polish the result. Every third cycle is hotter.
class Reheating {
public:
    /// Call before each batch.
    void advance(bool last_batch_gained) {
        idle_batches_ = last_batch_gained ? 0 : idle_batches_ + 1;
        if (in_cycle()) {
            if (++batch_ == (is_hot() ? 13 : 8)) batch_ = between_cycles;
        } else if (idle_batches_ >= patience) {
            batch_ = 0;
            ++cycles_;
        }
    }

    /// Whether the working plan must be kept although a better one is known.
    [[nodiscard]] bool holds_plan() const { return batch_ > 0; }
    /// What an exchange may cost, in units of the overhead scale.
    [[nodiscard]] double tolerance() const {
        if (!in_cycle() || batch_ >= (is_hot() ? 3 : 1)) return 0;
        return (is_hot() ? 1.5 : 0.5) / (1 + batch_);
    }

private:
    static constexpr int between_cycles = -1;
    static constexpr int patience = 4;

    [[nodiscard]] bool in_cycle() const { return batch_ != between_cycles; }
    [[nodiscard]] bool is_hot() const { return cycles_ % 3 == 0; }

    int idle_batches_ = 0;
    int batch_ = between_cycles;
    int cycles_ = 0;
};

}  // namespace crewpair
