#include "io/run/plan_details.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/costing.hpp"
#include "io/text/tagged_json.hpp"

// docs/output.md has the layout. A tree of JSON values would take several times as long as this text does.
namespace crewpair {
namespace {

std::string dumped(const nlohmann::json& json) {
    return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

nlohmann::json clocks_of(const Instance& instance) {
    nlohmann::json clocks = nlohmann::json::object();
    for (std::size_t airport = 0; airport < instance.clocks.size(); ++airport) {
        nlohmann::json& clock = clocks[instance.airport_names[airport]];
        clock.push_back({0, instance.clocks[airport].first_offset});
        for (const auto [at, offset] : instance.clocks[airport].changes) clock.push_back({at, offset});
    }
    return clocks;
}

/// Puts it in place of the comma after the last item, if there is one.
void close_list(std::string& text, std::string_view ending) {
    if (text.back() == ',') text.pop_back();
    text += ending;
}

void append_duties(const Itinerary& trip, std::string& text) {
    for (const auto duty : trip.duties()) {
        const Pay pay = pay_of_duty(trip, duty);
        fmt::format_to(std::back_inserter(text), R"([{},{},{},{:.8g},"{}"],)", trip.report(duty), trip.release(duty),
                       trip.block(duty), pay.minutes, pay.guarantee);
    }
}

void append_margins(const std::vector<Margin>& margins, std::vector<std::string>& rules, std::string& text) {
    for (const auto& [rule, limit, actual, room] : margins) {
        if (!std::isfinite(room)) continue;
        const auto position = std::ranges::find(rules, rule) - rules.begin();
        if (position == std::ssize(rules)) rules.push_back(rule);
        fmt::format_to(std::back_inserter(text), "[{},{:.8g},{:.8g},{:.8g}],", position, limit, actual, room);
    }
}

}  // namespace

std::string format_details(const Instance& instance, const Plan& plan, Cost cost) {
    const Checker checker(instance);
    std::string text = fmt::format(R"({{"cost":{:.2f},"clocks":{},"pairings":[)", cost, dumped(clocks_of(instance)));
    std::vector<std::string> rules;
    Verdict own;
    std::vector<Margin> margins;
    for (const Pairing& pairing : plan) {
        own.cost = {};
        margins.clear();
        checker.judge("", pairing, own, &margins);
        const Itinerary trip(instance, pairing);
        const Pay pay = pay_of_pairing(trip);
        text += '\n';
        fmt::format_to(std::back_inserter(text),
                       R"({{"cost":{:.2f},"days":{},"paid":{:.8g},"guarantee":"{}","duties":[)", own.cost.of_pairings(),
                       trip.calendar_days(), pay.minutes, pay.guarantee);
        append_duties(trip, text);
        close_list(text, R"(],"margins":[)");
        append_margins(margins, rules, text);
        close_list(text, "]},");
    }
    close_list(text, fmt::format("],\n\"rules\":{}}}\n", dumped(rules)));
    return text;
}

}  // namespace crewpair
