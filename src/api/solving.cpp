#include <fmt/format.h>

#include <cmath>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "api/translation.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/folder_lock.hpp"
#include "io/text/text.hpp"
#include "methods/auto/auto_method.hpp"
#include "platform/cores.hpp"
#include "platform/threads.hpp"
#include "report/report_page.hpp"
#include "run/committed_instance.hpp"
#include "run/solve/run_record.hpp"

namespace crewpair::api {
namespace {

class Relay final : public Observer {
public:
    Relay(const Settings& settings, RunRecord& record) : settings_(settings), record_(record) {}

    void improved(const Solution& /*plan*/, const crewpair::Progress& progress) override {
        record_.note_improvement(progress);
        if (settings_.on_improvement) settings_.on_improvement({progress.seconds, progress.cost, progress.bound});
    }
    void advanced(const crewpair::Progress& progress) override { record_.note_progress(progress); }
    void finished_window(const WindowRecord& record) override { record_.note_window(record); }

private:
    const Settings& settings_;
    RunRecord& record_;
};

/// While it lives, it passes a caller's flag on to the one that all of the process's deadlines heed.
class StopWatcher {
public:
    explicit StopWatcher(const std::atomic<bool>* flag) {
        if (flag == nullptr) return;
        thread_ = std::thread([this, flag] {
            constexpr std::chrono::milliseconds interval(20);
            std::unique_lock lock(mutex_);
            while (!*flag && !is_over_) over_.wait_for(lock, interval);
            stop_requested = flag->load();
        });
    }
    ~StopWatcher() {
        if (!thread_.joinable()) return;
        {
            const std::scoped_lock lock(mutex_);
            is_over_ = true;
        }
        over_.notify_one();
        thread_.join();
        stop_requested = false;
    }
    StopWatcher(const StopWatcher&) = delete;
    StopWatcher& operator=(const StopWatcher&) = delete;

private:
    std::mutex mutex_;
    std::condition_variable over_;
    bool is_over_ = false;
    std::thread thread_;
};

void require_in_range(const Settings& settings) {
    if (!(settings.gap_percent >= 0)) throw Error("the gap must be zero or more");
    if (std::isnan(settings.time_limit_seconds)) throw Error("the time limit must be a number");
    // CLP ends the process at a cost of 1e25.
    constexpr double most_change_price = 1e20;
    if (!(settings.change_price >= 0 && settings.change_price <= most_change_price))
        throw Error(fmt::format("the price of a change must be from zero to {}", most_change_price));
    if (settings.change_price > 0 && settings.initial.empty())
        throw Error("a price of a change needs the plan to repair, as the initial one");
    if (settings.threads > ThreadPool::most_threads)
        throw Error(fmt::format("there may be {} threads at most", ThreadPool::most_threads));
}

RunFacts facts_of(const Settings& settings) {
    RunFacts facts;
    facts.version = CREWPAIR_VERSION;
    facts.commit = "unknown";
    facts.method = "auto";
    facts.seed = settings.seed;
    facts.threads = thread_count();
    facts.options["gap"] = fmt::format("{}", settings.gap_percent);
    return facts;
}

std::vector<LegPrice> leg_prices_in(const RunFiles& run) {
    std::vector<LegPrice> prices;
    if (!run.has("leg_prices.csv")) return prices;
    const CsvTable table = run.table("leg_prices.csv");
    const std::array at{table.column("leg"), table.column("price"), table.column("above_block_pay")};
    table.for_each_row([&](const CsvRow& row) {
        const auto number = [&](int i) { return parse_number(row.cells[at[i]]).value_or(0); };
        prices.push_back({row.cells[at[0]], number(1), number(2)});
    });
    return prices;
}

}  // namespace

Result Problem::solve(const Settings& settings) const {
    require_in_range(settings);
    // CLP has static state, and the flag that stops a search is the process's. A callback may solve in its turn.
    static std::recursive_mutex turn;
    const std::scoped_lock lock(turn);
    const Stopwatch clock;
    const CommittedInstance problem = with_public_errors([&] {
        return CommittedInstance(data_->instance, {to_named(settings.initial), settings.change_price,
                                                   to_named(settings.locked), "<locked>"});
    });
    const Instance& open = problem.open;

    const StopWatcher watcher(settings.stop);
    const ThreadPool threads(settings.threads > 0 ? settings.threads : usable_cores());
    SoloWorkforce alone(open);
    TimedWorkforce workforce(alone);
    RunRecord record(problem, facts_of(settings), workforce);
    Relay relay(settings, record);
    Search search(open, workforce, {settings.gap_percent, settings.time_limit_seconds}, clock, relay);
    search.offer(usable_part(search.context().appraiser(), problem.given.initial));
    solve_auto(search, settings.seed);

    const StopReason reason = stop_reason(search.limits(), search.progress()).value_or(StopReason::converged);
    RunFiles run;
    for (auto& file : record.changed_files(search, record.note_end(search, reason))) run.texts.insert(std::move(file));
    std::vector<LegPrice> prices = leg_prices_in(run);
    return {from_written(record.plan()), to_public(problem.whole, record.verdict()),
            record.facts.lower_bound,    record.facts.stop_reason,
            record.facts.gap_percent,    std::move(prices),
            std::move(run.texts)};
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
