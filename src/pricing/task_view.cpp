#include "pricing/task_view.hpp"

namespace crewpair {

std::vector<Cost> TaskView::list_fares(bool outbound) const {
    std::vector<Cost> fares(network.hotel.size(), forbidden);
    for (const int index : outbound ? network.lanes_from[home] : network.lanes_into[home]) {
        const Network::Lane& lane = network.lanes[index];
        fares[outbound ? lane.to : lane.from] = lane.fare;
    }
    return fares;
}

/// The two sweeps ask about different ends of a ground transfer, so both ends count as far if either is.
std::vector<std::uint8_t> TaskView::find_far_airports() const {
    std::vector<std::uint8_t> far(law == nullptr ? 0 : network.hotel.size());
    for (const Network::Lane& lane : network.lanes) {
        if (law != nullptr && (law->may_acclimate(home, lane.from) || law->may_acclimate(home, lane.to)))
            far[lane.from] = far[lane.to] = 1;
    }
    return far;
}

TaskView::LengthFees TaskView::price_lengths() const {
    LengthFees fees{};
    for (int length = 0; length < std::ssize(fees); ++length) {
        const int row = duals.quotas.empty() ? -1 : network.instance.quota_for_days(length);
        fees[length] = length > network.rules.max_calendar_days ? forbidden : row < 0 ? 0 : duals.quotas[row];
    }
    return fees;
}

TaskView::LengthFees TaskView::bound_lengths() const {
    LengthFees fees = length_fees;
    for (int length = 0; length < std::ssize(fees); ++length) fees[length] += bounds.of_days(length, ledger);
    return fees;
}

std::vector<Cost> TaskView::bound_ends() const {
    std::vector<Cost> fees;
    for (int beginning = 0; beginning < bounds.beginnings().count(); ++beginning) {
        for (int ending = 0; ending < bounds.endings().count(); ++ending)
            fees.push_back(bounds.of_ends(beginning, ending, ledger));
    }
    return fees;
}

}  // namespace crewpair
