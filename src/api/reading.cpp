#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/translation.hpp"
#include "io/text/timestamp.hpp"
#include "io/text/warning_limit.hpp"
#include "run/options/source_options.hpp"

namespace crewpair::api {
namespace {

Reading reading_of(const Source& source) {
    constexpr std::array known{"flights.csv", "bases.csv", "airports.csv", "crews.csv", "rules.ini"};
    std::map<std::string, std::string> texts;
    for (const auto& [name, text] : source.texts) {
        if (std::ranges::count(known, name) == 0) throw InputError(name, "is none of the files of a schedule's folder");
        texts[name_in_memory(name)] = text;
    }
    Reading reading;
    reading.in_memory = std::make_shared<decltype(texts)>(std::move(texts));
    reading.columns = source.columns;
    return reading;
}

/// The members that are options of the command, as those.
OptionValues options_in(const Source& source) {
    OptionValues options = source.options;
    const auto add = [&](const char* name, const std::string& value) { options.try_emplace(name, value); };
    for (const auto& [name, path] :
         {std::pair{"rules", source.rules}, {"airports", source.airports}, {"carry-in", source.carry_in}}) {
        if (path) require_whole_path(*path);
        if (path) add(name, *path);
    }
    for (const auto& [name, member, day] :
         {std::tuple{"from", "first_day", source.first_day}, {"to", "last_day", source.last_day}}) {
        if (day) std::ignore = require_date(member, *day);
        if (day) add(name, *day);
    }
    if (!source.bases.empty()) add("bases", fmt::format("{}", fmt::join(source.bases, ",")));
    if (!source.crew.fleets.empty()) add("fleet", fmt::format("{}", fmt::join(source.crew.fleets, ",")));
    if (source.crew.seat != 0 && source.crew.seat != 3 && source.crew.seat != 4)
        throw InputError("the seat must be 3 or 4");
    if (source.crew.seat != 0) add("seat", std::to_string(source.crew.seat));
    if (source.carry_out && !options.contains("to")) throw InputError("carry_out needs a last_day");
    if (source.carry_out) add("carry-out", "true");
    if (source.crew_availability) add("crew-availability", "true");
    if (source.local_times) add("times", *source.local_times ? "local" : "utc");
    if (source.month_first) add("date-order", *source.month_first ? "mdy" : "dmy");
    return options;
}

}  // namespace

Problem Problem::read(const Source& source) {
    require_whole_path(source.path);
    return with_public_errors([&] {
        std::vector<std::string> warnings;
        OptionTable table([&](const std::string& text) { warnings.push_back(text); });
        InstanceSource own{.path = source.path, .reading = reading_of(source), .rule_values = source.rule_values};
        declare_instance(table, own);
        table.positional("INSTANCE", own.path);
        OptionWords words = to_words(options_in(source));
        words["INSTANCE"] = {source.path};
        table.assign(words);
        LoadedInstance loaded = LoadedInstance::read(own);
        // That ends its limit, which then counts what it has held back.
        own.reading.warn = Reading().warn;
        const auto data = std::make_shared<Data>(Data{std::move(own), std::move(loaded), table.values(), warnings});
        return Problem(std::shared_ptr<const Data>(data));
    });
}

InstanceChoice Problem::Data::choice(const Warn& warn) const {
    InstanceChoice chosen{source, &loaded};
    chosen.source.reading.warn = limited(warn);
    return chosen;
}

}  // namespace crewpair::api
