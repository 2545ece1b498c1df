#include <fmt/format.h>

#include <cmath>

#include "api/translation.hpp"
#include "api/turn.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/folder_lock.hpp"
#include "platform/threads.hpp"
#include "report/report_page.hpp"
#include "run/solve/solving.hpp"

namespace crewpair::api {
namespace {

void require_in_range(const Settings& settings) {
    if (!(settings.gap_percent >= 0)) throw Error("the gap must be zero or more");
    if (std::isnan(settings.time_limit_seconds)) throw Error("the time limit must be a number");
    // CLP ends the process at a cost of 1e25.
    constexpr double most_change_price = 1e20;
    if (!(settings.change_price >= 0 && settings.change_price <= most_change_price))
        throw Error(fmt::format("the price of a change must be from zero to {}", most_change_price));
    if (settings.change_price > 0 && settings.initial.empty() && !settings.options.contains("initial"))
        throw Error("a price of a change needs the plan to repair, as the initial one");
    if (settings.threads > most_threads) throw Error(fmt::format("there may be {} threads at most", most_threads));
}

/// The members are the defaults of the options.
SolveOptions options_from(const Settings& settings) {
    SolveOptions options;
    options.limits = {settings.gap_percent, settings.time_limit_seconds};
    options.method.seed = settings.seed;
    options.threads = std::max(settings.threads, 0);
    options.commitments.initial_in_memory = to_named(settings.initial);
    options.commitments.change_price = settings.change_price;
    options.commitments.lock_in_memory = to_named(settings.locked);
    options.is_quiet = true;
    return options;
}

Result to_result(const Instance& instance, FinishedRun run) {
    std::vector<LegPrice> prices;
    for (WrittenLegPrice& leg : read_leg_prices(run.files))
        prices.push_back({std::move(leg.leg), leg.price, leg.above_block_pay});
    return {from_written(run.plan),    to_public(instance, run.verdict),
            run.facts.lower_bound,     run.facts.stop_reason,
            run.facts.gap_percent,     std::move(prices),
            std::move(run.files.texts)};
}

}  // namespace

Result Problem::solve(const Settings& settings) const {
    require_in_range(settings);
    return with_public_errors([&] {
        SolveOptions options = options_from(settings);
        OptionTable table(to_warn(settings.on_warning));
        options.instance = data_->choice(table.warn());
        options.declare(table);
        table.assign(to_words(settings.options));
        options.settle(table);
        options.values.insert(data_->option_values.begin(), data_->option_values.end());

        const Turn turn(settings.stop);
        OneProcess process;
        const auto tell = [&](const crewpair::Progress& now) {
            if (settings.on_improvement) settings.on_improvement({now.seconds, now.cost, now.bound});
        };
        FinishedRun run = crewpair::solve(std::move(options), process, Stopwatch(), tell);
        return to_result(data_->loaded.instance, std::move(run));
    });
}

void Result::write(const std::filesystem::path& folder) const {
    require_whole_path(folder);
    with_public_errors([&] {
        const FolderLock lock(folder);
        if (std::filesystem::exists(folder / "snapshot.h5"))
            throw InputError(folder, "holds the snapshot of another run; choose another folder");
        std::vector<FileContent> contents;
        contents.reserve(files.size());
        for (const auto& [name, text] : files) contents.push_back({folder / name, text});
        replace_files(contents);
        // They would pass for this plan's.
        for (const char* name : {"proof.json", "leg_prices.csv", "report.html"}) {
            if (!files.contains(name)) remove_output(folder / name);
        }
    });
}

std::string Result::report() const {
    if (!files.contains("summary.json")) throw Error("the result is not one of a solve");
    return with_public_errors([&] { return format_report({"", files}); });
}

}  // namespace crewpair::api
