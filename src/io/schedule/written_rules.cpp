#include "io/schedule/written_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

using Setting = WrittenRules::Setting;
using FleetSection = WrittenRules::FleetSection;

/// What holds for one family, but for the terms by airport.
struct FamilyTerms {
    Rules rules;
    Costs costs;
    /// The setting in force, by key.
    std::map<std::string_view, const Setting*> given;

    /// Without a section they are the common ones.
    explicit FamilyTerms(const WrittenRules& written, const FleetSection* section = nullptr) {
        rules.extra.tables = written.tables;
        for (const Setting& setting : written.common) take(setting);
        if (section == nullptr) return;
        for (const Setting& setting : section->settings) take(setting);
    }

    void take(const Setting& setting) {
        given[setting.key] = &setting;
        if (setting.parameter != nullptr) {
            setting.parameter->set(rules, costs, setting.value);
        } else if (setting.key == WrittenRules::regulation_key) {
            rules.regulation = static_cast<Regulation>(static_cast<int>(setting.value));
        } else if (setting.key != WrittenRules::no_layovers_key) {
            rules.extra.numbers[setting.key] = setting.value;
        }
    }

    [[nodiscard]] bool has(std::string_view key) const {
        return key == WrittenRules::regulation_key ? rules.regulation != Regulation::none : given.contains(key);
    }
};

/// The common ones first.
std::vector<FamilyTerms> all_terms(const WrittenRules& written) {
    std::vector<FamilyTerms> terms{FamilyTerms(written)};
    for (const FleetSection& section : written.by_fleet) terms.emplace_back(written, &section);
    return terms;
}

/// A setting has an effect if one of the families that it may hold for has what it needs.
void check_needs(const WrittenRules& written, const std::vector<Setting>& settings,
                 std::span<const FamilyTerms> families) {
    for (const Setting& setting : settings) {
        const auto has_need = [&](const FamilyTerms& terms) { return terms.has(setting.needs); };
        if (setting.needs.empty() || std::any_of(families.begin(), families.end(), has_need)) continue;
        throw InputError(written.file, setting.line,
                         fmt::format("'{}' has no effect without '{}'", setting.key, setting.needs));
    }
}

void check_sizes_fit(const WrittenRules& written, const FamilyTerms& terms) {
    const Rules& rules = terms.rules;
    for (const WrittenRules::AirportSetting& setting : written.by_airport) {
        if (!setting.is_hotel &&
            rules.is_layover(std::max(static_cast<Minutes>(setting.value), rules.min_connection) - 1)) {
            throw InputError(written.file, setting.line,
                             "with connection times by airport, none may be longer than a layover");
        }
    }
    const int units = credit_units_per_minute(terms.costs);
    const double credit =
        std::min<double>(rules.max_duty_credit, std::min(rules.max_duty_span, rules.max_pairing_span));
    if (units * credit > limits::duty_credit_units) {
        throw InputError(written.file, terms.given.at("deadhead_credit")->line,
                         fmt::format("with this 'deadhead_credit' a duty may have {} minutes of credit at most; give "
                                     "it fewer decimals, or lower 'max_duty_credit'",
                                     limits::duty_credit_units / units));
    }
}

bool has_member(const FleetFamily& family, const std::string& name) {
    return std::any_of(family.members.begin(), family.members.end(),
                       [&](const std::string& member) { return to_lower(member) == to_lower(name); });
}

void check_section(const WrittenRules& written, const FleetSection& section) {
    if (!written.keeps_fleets_apart()) {
        throw InputError(written.file, section.line,
                         "with one_fleet = 0 a pairing may mix fleets, so no fleet can have rules of its own");
    }
    for (const FleetFamily& family : written.families) {
        if (!has_member(family, section.name) || to_lower(family.name) == to_lower(section.name)) continue;
        throw InputError(written.file, section.line,
                         fmt::format("one crew flies all of the family '{0}', so its rules go under [fleet {0}]",
                                     shorten(family.name)));
    }
}

void check_choice(const WrittenRules& written, const FleetSection& section, const Fleets& fleets) {
    if (fleets.join_families() && fleets.is_planned(section.name)) {
        throw InputError(written.file, section.line,
                         fmt::format("'{}' has rules of its own, so --fleet cannot join it with other fleets; make "
                                     "them a family under [fleet_families]",
                                     shorten(section.name)));
    }
    for (const Setting& setting : section.settings) {
        if (fleets.are_chosen() || setting.parameter == nullptr || !setting.parameter->is_cost()) continue;
        throw InputError(written.file, setting.line,
                         fmt::format("'{}' is a cost, and a run has one set of costs; plan each fleet by itself with "
                                     "--fleet, or move it to [costs]",
                                     setting.key));
    }
}

/// Gives each airport's settings to the rules of every family, finds the airports of transfers, and warns once of each
/// name that is unknown.
class AirportFiller {
public:
    AirportFiller(const WrittenRules& written, const Instance& instance, const Reading& reading)
        : written_(written), names_(instance.airport_names), reading_(reading) {}

    [[nodiscard]] Rules rules_of(const FamilyTerms& terms) {
        Rules rules = terms.rules;
        std::vector<WrittenRules::AirportSetting> settings = written_.by_airport;
        if (terms.has(WrittenRules::no_layovers_key)) {
            const Setting& list = *terms.given.at(WrittenRules::no_layovers_key);
            for (const std::string& airport : list.airports) settings.push_back({list.line, airport, true, infinity});
        }
        if (!settings.empty()) rules.extra.airports.assign(names_.size(), {rules.min_connection, terms.costs.hotel});
        for (const WrittenRules::AirportSetting& setting : settings) {
            const auto airport = find(setting.line, setting.airport);
            if (!airport) continue;
            if (setting.is_hotel) {
                rules.extra.airports[*airport].hotel = setting.value;
            } else {
                rules.extra.airports[*airport].min_connection = static_cast<Minutes>(setting.value);
            }
        }
        return rules;
    }

    [[nodiscard]] std::vector<GroundTransfer> transfers() {
        std::vector<GroundTransfer> known;
        for (const WrittenRules::Transfer& row : written_.transfers) {
            const auto from = find(row.line, row.from);
            const auto to = find(row.line, row.to);
            if (from && to) known.push_back({*from, *to, row.minutes, row.price});
        }
        std::sort(known.begin(), known.end(), [](const GroundTransfer& a, const GroundTransfer& b) {
            return std::pair(a.from, a.to) < std::pair(b.from, b.to);
        });
        return known;
    }

private:
    [[nodiscard]] std::optional<AirportId> find(int line, const std::string& airport) {
        const std::string wanted = to_lower(airport);
        const auto found = std::find_if(names_.begin(), names_.end(),
                                        [&](const std::string& name) { return to_lower(name) == wanted; });
        if (found != names_.end()) return static_cast<AirportId>(found - names_.begin());
        if (warned_.emplace(line, airport).second) {
            reading_.warn(fmt::format("{}:{}: no flight leaves or reaches '{}'{}", written_.file.string(), line,
                                      shorten(airport), did_you_mean(airport, names_)));
        }
        return std::nullopt;
    }

    const WrittenRules& written_;
    const std::vector<std::string>& names_;
    const Reading& reading_;
    std::set<std::pair<int, std::string>> warned_;
};

void check_fleet_names(const WrittenRules& written, const Instance& instance, const Reading& reading) {
    const auto is_in_schedule = [&](const std::string& name) {
        return std::any_of(instance.fleet_names.begin(), instance.fleet_names.end(),
                           [&](const std::string& fleet) { return to_lower(fleet) == to_lower(name); });
    };
    for (const FleetFamily& family : written.families) {
        if (is_in_schedule(family.name) && !has_member(family, family.name)) {
            throw InputError(written.file, family.line,
                             fmt::format("'{}' is a fleet too; list it among the members, or rename the family",
                                         shorten(family.name)));
        }
        for (const std::string& member : family.members) {
            if (is_in_schedule(member)) continue;
            reading.warn(fmt::format("{}:{}: no flight has the fleet '{}'", written.file.string(), family.line,
                                     shorten(member)));
        }
    }
}

}  // namespace

Minutes WrittenRules::longest_pairing() const {
    Minutes longest = 0;
    for (const FamilyTerms& terms : all_terms(*this)) longest = std::max(longest, terms.rules.max_pairing_span);
    return longest;
}

bool WrittenRules::has_regulation() const {
    const auto terms = all_terms(*this);
    return std::any_of(terms.begin(), terms.end(), [](const FamilyTerms& one) { return one.has(regulation_key); });
}

bool WrittenRules::keeps_fleets_apart() const {
    return FamilyTerms(*this).rules.one_fleet != 0;
}

void WrittenRules::check() const {
    const auto terms = all_terms(*this);
    check_needs(*this, common, terms);
    for (std::size_t i = 0; i < by_fleet.size(); ++i) {
        check_section(*this, by_fleet[i]);
        check_needs(*this, by_fleet[i].settings, std::span(terms).subspan(i + 1, 1));
    }
    for (const FamilyTerms& one : terms) check_sizes_fit(*this, one);
}

void WrittenRules::apply(Instance& instance, const Fleets& fleets, const Reading& reading) const {
    check_fleet_names(*this, instance, reading);
    AirportFiller filler(*this, instance, reading);
    FamilyTerms for_all(*this);
    for (const FleetSection& section : by_fleet) {
        check_choice(*this, section, fleets);
        if (!fleets.knows(section.name)) {
            reading.warn(
                fmt::format("{}:{}: no flight has the fleet '{}'", file.string(), section.line, shorten(section.name)));
        }
        const auto crew = fleets.crew_of(section.name);
        if (crew == any_fleet) {
            for_all = FamilyTerms(*this, &section);
        } else if (crew) {
            instance.family_rules[*crew] = filler.rules_of(FamilyTerms(*this, &section));
        }
    }
    instance.rules = filler.rules_of(for_all);
    instance.costs = for_all.costs;
    instance.mix = mix;
    instance.transfers = filler.transfers();
    // All that may be operated is then one family.
    if (fleets.are_chosen()) instance.rules.one_fleet = 0;
}

}  // namespace crewpair
