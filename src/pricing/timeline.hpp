#pragma once

#include <utility>
#include <vector>

#include "pricing/pareto_front.hpp"

namespace crewpair {

/// What waits on one lane. Items of different kinds never dominate one another, so each kind has its own front.
template <class Item, class Kind>
class Timeline {
public:
    void clear() { used_ = 0; }

    /// All the fronts of a timeline must have the same shape.
    [[nodiscard]] ParetoFront<Item>& front(const Kind& kind, const KeyShape& shape) {
        for (std::size_t index = 0; index < used_; ++index) {
            if (fronts_[index].first == kind) return fronts_[index].second;
        }
        if (used_ == fronts_.size()) fronts_.emplace_back();
        auto& [own_kind, fresh] = fronts_[used_++];
        own_kind = kind;
        fresh.reset(shape);
        return fresh;
    }

    /// As ParetoFront::sweep.
    template <class Visitor>
    void sweep(const Visitor& visit) {
        for (std::size_t index = used_; index-- > 0;) {
            fronts_[index].second.sweep(visit);
            if (fronts_[index].second.size() == 0 && index != --used_) std::swap(fronts_[index], fronts_[used_]);
        }
    }

private:
    std::vector<std::pair<Kind, ParetoFront<Item>>> fronts_;
    std::size_t used_ = 0;
};

}  // namespace crewpair
