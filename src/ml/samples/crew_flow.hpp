#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// Chances for what each crew does after its leg. Legs are counted from the first that it is about.
struct CrewFlow {
    struct Link {
        /// Negative for a leg that any number of crews may take: one that is deadheaded, or lies outside.
        std::int32_t to;
        float chance;
    };

    /// By leg, and then the end: where its links begin.
    std::vector<std::size_t> first_links{0};
    std::vector<Link> links;
    /// By leg: that its pairing ends with it, and that no other leg comes before it.
    std::vector<float> ends;
    std::vector<float> starts;

    [[nodiscard]] int size() const { return static_cast<int>(ends.size()); }
    [[nodiscard]] std::span<Link> after(int leg) {
        return std::span(links).subspan(first_links[leg], first_links[leg + 1] - first_links[leg]);
    }
    [[nodiscard]] std::span<const Link> after(int leg) const {
        return std::span(links).subspan(first_links[leg], first_links[leg + 1] - first_links[leg]);
    }
    /// Closes the next leg, whose links have been appended.
    void add_leg(float start, float end);

    /// Scales the chances, by Sinkhorn's method, until each leg has one crew arriving and one leaving.
    void balance();

    /// By leg: the position among its links of the one that it is assigned, or -1. No leg is assigned to two, and the
    /// sum of the chances is the largest, within a small tolerance; an end and a start count half. Links join legs at
    /// one airport, so this is an assignment problem at each.
    [[nodiscard]] std::vector<int> assign() const;
};

}  // namespace crewpair
