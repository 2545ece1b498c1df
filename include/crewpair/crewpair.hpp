#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

/// The solver as a library, in the calling process and without MPI. Programs that use this header keep compiling in
/// later releases; members may be added at the end of a struct.
namespace crewpair::api {

/// Bad input. The message names the file, the line and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Leg {
    std::string id;
    /// False for a deadhead.
    bool operated = true;
};

struct Pairing {
    std::string base;
    /// Every function throws Error for a pairing that has none.
    std::vector<Leg> legs;
    /// As in its file or its result. A repair keeps it, and so does a lock. It may be empty.
    std::string name = {};
};

using Plan = std::vector<Pairing>;

/// Options of the command by their names, without dashes, such as {{"method", "dca"}, {"no-crash", "true"}}. They take
/// the place of members that mean the same.
using OptionValues = std::map<std::string, std::string>;

/// The functions that take options. `read` is Problem::read.
enum class OptionsOf : std::uint8_t { read, solve, verify, train, predict };

struct OptionHelp {
    std::string name;
    /// As in the command's help, such as FILE or SECONDS. It is empty for a flag, which is "true" or "false".
    std::string placeholder;
    std::string help;
};

[[nodiscard]] std::vector<OptionHelp> list_options(OptionsOf function);

struct Progress {
    double seconds = 0;
    double cost = 0;
    /// Proven, or absent.
    std::optional<double> lower_bound;
};

struct Settings {
    /// The search ends at this proven gap, at the time limit, or when it has long stopped improving.
    double gap_percent = 0.01;
    double time_limit_seconds = std::numeric_limits<double>::infinity();
    std::uint64_t seed = 1;
    /// Its legal pairings are the first plan.
    Plan initial = {};
    /// Called whenever the plan or the bound has become better, on the calling thread.
    std::function<void(const Progress&)> on_improvement = {};
    /// Zero for all the cores that the process may use. The plan does not depend on it.
    int threads = 0;
    /// Above zero, `initial` is repaired: each pairing that it lacks costs so much more.
    double change_price = 0;
    /// Pairings that the plan must keep as they are.
    Plan locked = {};
    /// Any thread may set it. The search then ends with its best plan.
    const std::atomic<bool>* stop = nullptr;
    /// Such as out, resume, warm-start, method and model. Unlike the command, it is quiet unless told otherwise.
    OptionValues options = {};
    /// Hears of what was assumed or passed over. Without it, that goes to standard error.
    std::function<void(const std::string&)> on_warning = {};
};

/// For verify, train and predict. The members are those of Settings, but a stop ends the call with an Error.
struct CallSettings {
    OptionValues options = {};
    const std::atomic<bool>* stop = nullptr;
    std::function<void(const std::string&)> on_warning = {};
};

struct Verdict {
    double cost = 0;
    /// One sentence each. Empty for a legal plan.
    std::vector<std::string> violations;
    /// The ids of legs that no pairing operates.
    std::vector<std::string> uncovered;
    /// `cost`, less the penalty for those legs and the pay for the time of the operated ones.
    double avoidable_cost = 0;
    /// One sentence for each crew that is to deadhead on a leg which nobody operates.
    std::vector<std::string> deadheads_on_uncovered_legs = {};
};

struct LegPrice {
    std::string leg;
    /// What covering the leg adds to the bound.
    double price = 0;
    double above_block_pay = 0;
};

struct Result {
    Plan plan;
    /// The checker's.
    Verdict verdict;
    std::optional<double> lower_bound;
    /// "gap", "time_limit" or "converged"; or "signal" after Settings::stop.
    std::string stop_reason;
    /// Like the bound, it is absent under a price on changes; summary.json then has both for the repair.
    std::optional<double> gap_percent = {};
    /// Empty without a proof.
    std::vector<LegPrice> leg_prices = {};
    /// By name: what the command writes, such as summary.json and pairings.csv.
    std::map<std::string, std::string> files = {};

    /// Writes those files, and replaces those of an earlier result. Throws Error, as it does for a folder in which a
    /// run has kept a snapshot.
    void write(const std::filesystem::path& folder) const;
    /// One HTML page.
    [[nodiscard]] std::string report() const;
};

struct Verification {
    /// A sentence on the first thing that is untrue. Without one, all holds.
    std::optional<std::string> flaw;
    /// What the proof proves, if all holds. Under a price on changes, it includes that.
    std::optional<double> lower_bound;
    /// The pairings that the checker alone has held against the proof.
    std::int64_t bred_pairings = 0;
    /// Whether these were there to be checked.
    bool has_plan = false;
    bool has_summary = false;
};

/// What `crewpair compare` prints, without and with --json.
struct Comparison {
    std::string text;
    std::string json;
};

/// A row of what `crewpair predict` prints. An id is empty for no leg.
struct LegForecast {
    std::string leg;
    std::string next_leg;
    double probability = 0;
    double confidence = 0;
    bool abstains = false;
    double layover = 0;
    double start = 0;
    std::string assigned_leg;
    std::optional<double> price;
};

/// Whose pairings to plan. The legs of all others are only for deadheads.
struct Crew {
    /// Fleets or families, which together are taken as one family. Empty for all.
    std::vector<std::string> fleets = {};
    /// 3 or 4 for the relief pilots of that seat. Zero for the first two seats.
    int seat = 0;
};

/// All that a problem can be read from. The members are those of the command's flags.
struct Source {
    /// A native or a GERAD folder, or one file of flights. It may be empty if `texts` has the flights.
    std::filesystem::path path = {};
    /// Contents that take the place of a folder's flights.csv, bases.csv, airports.csv, crews.csv or rules.ini, by
    /// those names. Messages call them <flights> and so on.
    std::map<std::string, std::string> texts = {};
    std::optional<std::filesystem::path> rules = {};
    /// By key: values that take the place of those under [rules] and [costs].
    std::map<std::string, std::string> rule_values = {};
    std::optional<std::filesystem::path> airports = {};
    /// Bases without limits, in place of the folder's.
    std::vector<std::string> bases = {};
    Crew crew = {};
    /// Dates such as 2027-03-01.
    std::optional<std::string> first_day = {};
    std::optional<std::string> last_day = {};
    std::optional<std::filesystem::path> carry_in = {};
    bool carry_out = false;
    bool crew_availability = false;
    /// By field: a header that is not among the usual ones.
    std::map<std::string, std::string> columns = {};
    /// Whether times without an offset are local ones, and whether 3/4/2027 is in March.
    std::optional<bool> local_times = {};
    std::optional<bool> month_first = {};
    /// Such as sheet, carrier and encoding.
    OptionValues options = {};
};

/// Of the master problem, which chooses among the pairings.
struct Row {
    /// A leg's row has its id.
    std::string name;
    /// If so, the entries add up to the limit. Otherwise they add up to at most that.
    bool is_leg = true;
    double limit = 1;
    /// Of a unit by which a leg's row is missed or another is passed. Infinite if that is illegal.
    double price = 0;
};

struct Column {
    Pairing pairing;
    double cost = 0;
    /// The cost, less the sum of the entries times the duals of their rows.
    double reduced_cost = 0;
    /// By the names of the rows.
    std::map<std::string, double> entries = {};
};

struct PriceSettings {
    /// Without it, a quicker search comes first, whose columns need not be the best.
    bool exact = true;
    /// Zero for all the cores that the process may use.
    int threads = 0;
    const std::atomic<bool>* stop = nullptr;
};

struct PlannedMonth;

struct TrainingOutcome {
    std::size_t legs = 0;
    /// Of the last batches.
    double loss = 0;
    std::string device;
};

/// A schedule with its bases and rules. Copies share it, and it never changes. The calls of solve, verify, price, train
/// and predict in one process take turns.
class Problem {
public:
    /// Reads a native or a GERAD folder. `rules` takes the place of its rules.ini. Throws Error.
    explicit Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules = {});
    Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules, const Crew& crew);
    /// Throws Error.
    [[nodiscard]] static Problem read(const Source& source);

    [[nodiscard]] int leg_count() const;
    /// What reading assumed or passed over.
    [[nodiscard]] const std::vector<std::string>& warnings() const;
    /// The run of `crewpair solve`. Throws Error for bad settings, and for files that cannot be read or written.
    [[nodiscard]] Result solve(const Settings& settings = {}) const;
    [[nodiscard]] Verdict check(const Plan& plan) const;
    /// As a pairings.csv, whole or not at all. Throws Error if the plan has unknown names or the file cannot be
    /// written.
    void write_plan(const Plan& plan, const std::filesystem::path& file) const;
    /// One HTML page on any plan.
    [[nodiscard]] std::string report(const Plan& plan) const;
    /// `run` is a run's folder or a proof.json. The plans are those of its Settings. Throws Error.
    [[nodiscard]] Verification verify(const std::filesystem::path& run, const CallSettings& settings = {},
                                      const Plan& initial = {}, const Plan& locked = {}) const;
    /// Judges two runs or plan files by this problem. Throws Error.
    [[nodiscard]] Comparison compare(const std::filesystem::path& first, const std::filesystem::path& second) const;
    /// One for each leg, by a model that train wrote. Throws Error.
    [[nodiscard]] std::vector<LegForecast> predict(const std::filesystem::path& model,
                                                   const CallSettings& settings = {}) const;
    /// Those of the legs come first.
    [[nodiscard]] std::vector<Row> rows() const;
    /// Legal pairings of negative reduced cost, the best first; none only if there is none. The duals go by the names
    /// of the rows, and one that is left out is zero. Throws Error.
    [[nodiscard]] std::vector<Column> price(const std::map<std::string, double>& duals,
                                            const PriceSettings& settings = {}) const;

private:
    friend TrainingOutcome train(const std::vector<PlannedMonth>& months, const std::filesystem::path& out,
                                 const CallSettings& settings);

    struct Data;
    explicit Problem(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

    std::shared_ptr<const Data> data_;
};

/// Reads a pairings.csv or a GERAD solution. Throws Error.
[[nodiscard]] Plan read_plan(const std::filesystem::path& file);

/// Of two runs' folders. Throws Error.
[[nodiscard]] Comparison compare(const std::filesystem::path& first, const std::filesystem::path& second);

struct PlannedMonth {
    Problem problem;
    /// A plan's file, or a run's folder.
    std::filesystem::path plan;
};

/// Teaches the connection predictor from months, the oldest first, and writes the model to `out`. Throws Error.
TrainingOutcome train(const std::vector<PlannedMonth>& months, const std::filesystem::path& out,
                      const CallSettings& settings = {});

}  // namespace crewpair::api

#pragma GCC visibility pop
