#include "storage/stored_instance.hpp"

#include <algorithm>

namespace crewpair {

Instance get_network(const Hdf5File& file) {
    Instance instance;
    instance.airport_names = file.get<std::string>("instance/airports");
    file.get_column<AirportId>("instance/legs/origin", instance.legs, &Leg::origin);
    file.get_column<AirportId>("instance/legs/destination", instance.legs, &Leg::destination);
    file.get_column<Minutes>("instance/legs/departure", instance.legs, &Leg::departure);
    file.get_column<Minutes>("instance/legs/arrival", instance.legs, &Leg::arrival);
    file.get_column<Minutes>("instance/legs/departure_offset", instance.legs, &Leg::departure_offset);
    instance.leg_names = file.get<std::string>("instance/legs/id", instance.legs.size());
    file.get_column<AirportId>("instance/bases/airport", instance.bases, &Base::airport);
    if (!file.list("rules/ground_transfers").empty()) {
        file.get_column<AirportId>("rules/ground_transfers/from", instance.transfers, &GroundTransfer::from);
        file.get_column<AirportId>("rules/ground_transfers/to", instance.transfers, &GroundTransfer::to);
    }
    const auto is_airport = [&](AirportId airport) {
        return airport >= 0 && airport < std::ssize(instance.airport_names);
    };
    file.require(!instance.legs.empty() && std::ranges::all_of(instance.legs, is_airport, &Leg::origin) &&
                     std::ranges::all_of(instance.legs, is_airport, &Leg::destination) &&
                     std::ranges::all_of(instance.bases, is_airport, &Base::airport),
                 "instance");
    return instance;
}

Plan get_plan(const Hdf5File& file, const std::string& group, const Instance& instance) {
    Plan plan;
    file.get_column<BaseId>(group + "/base", plan, &Pairing::base);
    const auto lengths = file.get<std::int32_t>(group + "/length", plan.size());
    const auto codes = file.get<std::int32_t>(group + "/steps");
    auto code = codes.begin();
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const BaseId base = plan[i].base;
        file.require(base >= 0 && base < instance.base_count() && lengths[i] > 0 && lengths[i] <= codes.end() - code,
                     group);
        AirportId at = instance.bases[base].airport;
        for (const auto end = code + lengths[i]; code != end; ++code) {
            const Step step{*code};
            file.require(step.code >= 0 && step.leg() < instance.leg_count(), group);
            const AirportId origin = instance.legs[step.leg()].origin;
            file.require(origin == at || instance.transfer(at, origin) != nullptr, group);
            at = instance.legs[step.leg()].destination;
            plan[i].steps.push_back(step);
        }
    }
    return plan;
}

}  // namespace crewpair
