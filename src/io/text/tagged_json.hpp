#pragma once

#include <nlohmann/json.hpp>

#include "model/tagged.hpp"

template <class Tag, class Int>
struct nlohmann::adl_serializer<crewpair::Tagged<Tag, Int>> {
    static void to_json(auto& json, crewpair::Tagged<Tag, Int> number) { json = static_cast<Int>(number); }
    static void from_json(const auto& json, crewpair::Tagged<Tag, Int>& number) { number = json.template get<Int>(); }
};
