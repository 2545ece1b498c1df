#include "run/proof_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "io/text/csv.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "run/row_names.hpp"

namespace crewpair {
namespace {

using nlohmann::json;

constexpr std::string_view proof_format = "crewpair proof";
constexpr int proof_version = 1;

std::string json_string(const std::string& text) {
    return json(text).dump(-1, ' ', false, json::error_handler_t::replace);
}

/// A JSON object with one member on each line.
class Table {
public:
    void add(const std::string& name, Cost value) {
        rows_.push_back(fmt::format("\n  {}: {}", json_string(name), value));
    }
    [[nodiscard]] std::string text() const { return fmt::format("{{{}\n }}", fmt::join(rows_, ",")); }

private:
    std::vector<std::string> rows_;
};

std::string list_of(const Instance& instance, const std::vector<LegId>& legs) {
    std::vector<std::string> names;
    names.reserve(legs.size());
    for (const LegId leg : legs) names.push_back(json_string(instance.leg_names[leg]));
    return fmt::format("[{}]", fmt::join(names, ", "));
}

/// Finds the instance's things by the names in a file.
class Names {
public:
    template <class Label>
    Names(const std::filesystem::path& file, std::string what, int count, const Label& label)
        : file_(file), what_(std::move(what)), count_(count) {
        for (int index = 0; index < count; ++index) positions_.emplace(label(index), index);
    }

    [[nodiscard]] int find(const std::string& name) const {
        const auto found = positions_.find(name);
        if (found != positions_.end()) return found->second;
        throw InputError(
            file_, fmt::format("is a proof for other inputs: there is no {} '{}'. Give the flags that solve had", what_,
                               shorten(name)));
    }

    [[nodiscard]] std::vector<LegId> list(const json& names) const {
        std::vector<LegId> found;
        for (const std::string& name : names.get<std::vector<std::string>>()) found.emplace_back(find(name));
        std::sort(found.begin(), found.end());
        return found;
    }

    /// What the table leaves out is zero.
    [[nodiscard]] std::vector<Cost> values(const json& table) const {
        std::vector<Cost> all(count_);
        for (const auto& [name, value] : table.get<std::map<std::string, Cost>>()) all[find(name)] = value;
        return all;
    }

private:
    const std::filesystem::path& file_;
    std::string what_;
    int count_;
    std::unordered_map<std::string, int> positions_;
};

}  // namespace

std::string format_proof(const Instance& instance, const Proof& proof, const std::string& problem) {
    Table legs;
    Table shortfalls;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        if (proof.prices.legs[leg] != 0) legs.add(instance.leg_names[leg], proof.prices.legs[leg]);
        if (proof.shortfalls[leg] != 0) shortfalls.add(instance.leg_names[leg], proof.shortfalls[leg]);
    }
    Table bases;
    for (BaseId base = 0; base < instance.base_count(); ++base)
        bases.add(label_of_base(instance, base), proof.prices.bases[base]);
    Table limits;
    for (int quota = 0; quota < instance.quota_count(); ++quota) {
        if (proof.prices.quotas[quota] != 0) limits.add(label_of_quota(instance, quota), proof.prices.quotas[quota]);
    }
    std::vector<std::string> cuts;
    for (const Cut& cut : proof.cuts) {
        cuts.push_back(fmt::format("\n  {{\"price\": {}, \"legs\": {}}}",
                                   proof.prices.quotas[instance.quota_count() + cuts.size()], list_of(instance, cut)));
    }
    return fmt::format(R"({{
 "format": "{}",
 "format_version": {},
 "problem": "{}",
 "lower_bound": {},
 "priced_bound": {},
 "uncoverable_legs": {},
 "base_prices": {},
 "limit_prices": {},
 "cuts": [{}],
 "leg_prices": {},
 "shortfalls": {}
}}
)",
                       proof_format, proof_version, problem, proof.bound, priced_bound(instance, proof),
                       list_of(instance, proof.uncoverable), bases.text(), limits.text(), fmt::join(cuts, ","),
                       legs.text(), shortfalls.text());
}

WrittenProof read_proof(const std::filesystem::path& file, const Instance& instance) {
    const Names legs(file, "leg", instance.leg_count(), [&](LegId leg) { return instance.leg_names[leg]; });
    const Names bases(file, "base", instance.base_count(), [&](BaseId base) { return label_of_base(instance, base); });
    const Names limits(file, "limit", instance.quota_count(),
                       [&](int quota) { return label_of_quota(instance, quota); });
    try {
        const json root = json::parse(read_text(file));
        if (root.at("format").get<std::string>() != proof_format) throw InputError(file, "is not a proof");
        if (root.at("format_version").get<int>() > proof_version)
            throw InputError(file, "is of a newer format; use the release that wrote it");
        Proof proof;
        proof.bound = root.at("lower_bound");
        proof.prices = {legs.values(root.at("leg_prices")), bases.values(root.at("base_prices")),
                        limits.values(root.at("limit_prices"))};
        proof.shortfalls = legs.values(root.at("shortfalls"));
        proof.uncoverable = legs.list(root.at("uncoverable_legs"));
        for (const json& cut : root.at("cuts")) {
            proof.cuts.push_back(legs.list(cut.at("legs")));
            proof.prices.quotas.push_back(cut.at("price"));
        }
        return {std::move(proof), root.at("priced_bound"), root.value("problem", "")};
    } catch (const json::exception& error) {
        throw InputError(file, std::string("is not a proof: ") + error.what());
    }
}

std::string format_leg_prices(const Instance& instance, const Proof& proof) {
    // A cut raises the prices of its legs, and takes that back out of the bound.
    std::vector<Cost> prices = proof.prices.legs;
    for (std::size_t index = 0; index < proof.cuts.size(); ++index) {
        const Cut& cut = proof.cuts[index];
        const Cost charge = proof.prices.quotas[instance.quota_count() + index] * limit_of(cut);
        for (const LegId leg : cut) prices[leg] -= charge / static_cast<double>(cut.size());
    }
    for (const LegId leg : proof.uncoverable) prices[leg] = instance.penalty(leg);
    std::string text = "leg,origin,destination,departure,arrival,price,above_block_pay\n";
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        if (leg.cover == Cover::deadhead_only) continue;
        text +=
            fmt::format("{},{},{},{},{},{:.2f},{:.2f}\n", csv_cell(instance.leg_names[id]),
                        csv_cell(instance.airport_names[leg.origin]), csv_cell(instance.airport_names[leg.destination]),
                        format_timestamp(leg.departure), format_timestamp(leg.arrival), prices[id],
                        prices[id] - instance.costs.pay_per_hour * leg.duration() / minutes_per_hour);
    }
    return text;
}

}  // namespace crewpair
