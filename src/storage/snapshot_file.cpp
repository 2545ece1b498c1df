#include "storage/snapshot_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "storage/instance_arrays.hpp"
#include "storage/older_snapshots.hpp"
#include "storage/stored_instance.hpp"

namespace crewpair {
namespace {

const FileFormat snapshot_format{"crewpair snapshot", 3};

/// Each with its path. They are constant if the position is.
auto counts_in(auto& position) {
    return std::array{std::pair{"position/proofs", &position.of_auto.proofs},
                      std::pair{"position/dives", &position.of_auto.dives}, std::pair{"position/pass", &position.pass},
                      std::pair{"position/window", &position.rolling.window}};
}

auto plans_in(auto& position) {
    return std::array{std::pair{"position/fixed", &position.of_auto.dive.fixed},
                      std::pair{"position/initial", &position.rolling.initial},
                      std::pair{"position/final", &position.rolling.final},
                      std::pair{"position/under_way", &position.rolling.under_way},
                      std::pair{"position/pending", &position.rolling.pending}};
}

/// The parts of Duals::quotas in their order, each with its path and its size.
std::array<std::pair<const char*, std::size_t>, 3> quota_parts(const Instance& instance) {
    return {{{"/duals/crews", instance.availability.crews.size()},
             {"/duals/mix", instance.mix.size()},
             {"/duals/plan_rules", instance.house.plan_limits.size()}}};
}

void put_master(Hdf5File& file, const std::string& group, const MasterState& master, const Instance& instance) {
    if (master.empty()) return;
    std::vector<std::uint8_t> states;
    for (const LegState state : master.legs) states.push_back(static_cast<std::uint8_t>(state));
    file.put(group + "/leg_states", states);
    put_plan(file, group + "/pool", master.columns);
    file.put(group + "/pool/value", master.values);
    file.put(group + "/duals/legs", master.duals.legs);
    file.put(group + "/duals/bases", master.duals.bases);
    std::span<const Cost> quotas = master.duals.quotas;
    for (const auto& [path, size] : quota_parts(instance)) {
        const auto part = quotas.first(size);
        if (size > 0) file.put(group + path, std::vector(part.begin(), part.end()));
        quotas = quotas.subspan(size);
    }
    file.put_one(group + "/primal_weight", master.primal_weight);
}

MasterState get_master(const Hdf5File& file, const std::string& group, const Instance& instance) {
    MasterState master;
    if (file.list(group).empty()) return master;
    for (const std::uint8_t state : file.get<std::uint8_t>(group + "/leg_states", instance.legs.size())) {
        file.require(state <= static_cast<int>(LegState::handover), group);
        master.legs.push_back(static_cast<LegState>(state));
    }
    const auto numbers = [&](const char* name, std::size_t size) {
        std::vector<double> values = file.get<double>(group + name, size);
        file.require(std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }),
                     group + name);
        return values;
    };
    master.columns = get_plan(file, group + "/pool", instance);
    master.values = numbers("/pool/value", master.columns.size());
    master.duals.legs = numbers("/duals/legs", instance.legs.size());
    master.duals.bases = numbers("/duals/bases", instance.bases.size());
    for (const auto& [path, size] : quota_parts(instance)) {
        if (size == 0) continue;
        for (const Cost price : numbers(path, size)) master.duals.quotas.push_back(price);
    }
    master.primal_weight = numbers("/primal_weight", 1).front();
    return master;
}

constexpr std::array track_record_parts{std::pair{"agenda/yield", &TrackRecord::yield},
                                        std::pair{"agenda/work", &TrackRecord::work},
                                        std::pair{"agenda/waited", &TrackRecord::waited}};

void put_agenda(Hdf5File& file, const AutoPosition& position) {
    file.put_one("agenda/annealed_dives", position.annealed_dives);
    file.put_one("agenda/windows", position.steps_of_sequel);
    file.put_one("agenda/rounds_annealed", position.dive.rounds_annealed);
    file.put_one("agenda/dive_work", position.dive.work);
    for (const auto& [path, part] : track_record_parts) {
        std::vector<double> values(position.remedies.size());
        std::ranges::transform(position.remedies, values.begin(), part);
        file.put(path, values);
    }
}

void get_agenda(const Hdf5File& file, AutoPosition& position) {
    if (file.list("agenda").empty()) {
        // Before format 3, a dive only fixed columns.
        position.dive.rounds_annealed = std::numeric_limits<int>::max();
        return;
    }
    position.annealed_dives = file.get_one<std::int32_t>("agenda/annealed_dives");
    position.steps_of_sequel = file.get_one<std::int32_t>("agenda/windows");
    position.dive.rounds_annealed = file.get_one<std::int32_t>("agenda/rounds_annealed");
    position.dive.work = file.get_one<double>("agenda/dive_work");
    position.remedies.resize(file.get<double>(track_record_parts.front().first).size());
    for (const auto& [path, part] : track_record_parts) {
        const std::vector<double> values = file.get<double>(path);
        file.require(values.size() == position.remedies.size(), path);
        for (std::size_t i = 0; i < values.size(); ++i) position.remedies[i].*part = values[i];
    }
}

void put_position(Hdf5File& file, const Position& position, const Instance& instance) {
    put_master(file, "master", position.master, instance);
    put_master(file, "dive", position.of_auto.dive.master, instance);
    file.put("partition", position.rolling.partition);
    file.put_one("position/stage", static_cast<std::uint8_t>(position.of_auto.stage));
    file.put_one("position/legs_freed_without_gain", position.of_auto.legs_freed_without_gain);
    put_agenda(file, position.of_auto);
    for (const auto& [path, member] : counts_in(position)) file.put_one(path, *member);
    file.put_one("position/window_begin", position.rolling.window_begin);
    for (const auto& [path, member] : plans_in(position)) put_plan(file, path, *member);
}

Position get_position(const Hdf5File& file, const Instance& instance) {
    Position position;
    position.master = get_master(file, "master", instance);
    position.of_auto.dive.master = get_master(file, "dive", instance);
    position.rolling.partition = file.get<LegId>("partition");
    file.require(position.rolling.partition.empty() || position.rolling.partition.size() == instance.legs.size(),
                 "partition");
    for (const LegId next : position.rolling.partition)
        file.require(next >= no_leg && next < instance.leg_count(), "partition");
    const auto stage = file.get_one<std::uint8_t>("position/stage");
    file.require(stage <= static_cast<int>(Stage::finished), "position/stage");
    position.of_auto.stage = static_cast<Stage>(stage);
    position.of_auto.legs_freed_without_gain = file.get_one<double>("position/legs_freed_without_gain");
    for (const auto& [path, member] : counts_in(position)) *member = file.get_one<std::int32_t>(path);
    get_agenda(file, position.of_auto);
    position.rolling.window_begin = file.get_one<Minutes>("position/window_begin");
    for (const auto& [path, member] : plans_in(position)) *member = get_plan(file, path, instance);
    return position;
}

void put_proof(Hdf5File& file, const Proof& proof) {
    file.put_one("proof/bound", proof.bound);
    file.put("proof/legs", proof.prices.legs);
    file.put("proof/bases", proof.prices.bases);
    file.put("proof/limits", proof.prices.quotas);
    file.put("proof/shortfalls", proof.shortfalls);
    file.put("proof/uncoverable", proof.uncoverable);
    std::vector<LegId> cuts;
    for (const Cut& cut : proof.cuts) {
        cuts.insert(cuts.end(), cut.begin(), cut.end());
        cuts.push_back(no_leg);
    }
    file.put("proof/cuts", cuts);
}

Proof get_proof(const Hdf5File& file, const Instance& instance) {
    const auto is_leg = [&](LegId leg) { return leg >= 0 && leg < instance.leg_count(); };
    Proof proof;
    Cut cut;
    for (const LegId leg : file.get<LegId>("proof/cuts")) {
        file.require(leg == no_leg || is_leg(leg), "proof/cuts");
        leg == no_leg ? proof.cuts.push_back(std::exchange(cut, {})) : cut.push_back(leg);
    }
    proof.bound = file.get_one<Cost>("proof/bound");
    proof.prices.legs = file.get<Cost>("proof/legs", instance.legs.size());
    proof.prices.bases = file.get<Cost>("proof/bases", instance.bases.size());
    proof.prices.quotas = file.get<Cost>("proof/limits", instance.quota_count() + proof.cuts.size());
    proof.shortfalls = file.get<Cost>("proof/shortfalls", instance.legs.size());
    proof.uncoverable = file.get<LegId>("proof/uncoverable");
    file.require(std::ranges::all_of(proof.uncoverable, is_leg), "proof/uncoverable");
    return proof;
}

}  // namespace

std::string format_snapshot(const Instance& instance, const Snapshot& snapshot) {
    const Checkpoint& checkpoint = snapshot.checkpoint;
    Hdf5File file(snapshot_format);
    put_instance(file, instance);
    for (const auto& [name, value] : snapshot.options) file.put_one("options/" + name, value);
    put_plan(file, "plan", checkpoint.plan);
    file.put("bound", checkpoint.bound ? std::vector{*checkpoint.bound} : std::vector<Cost>());
    if (checkpoint.proof) put_proof(file, *checkpoint.proof);
    put_position(file, checkpoint.position, instance);
    file.put_one("history/resumes", checkpoint.resumes);
    file.put_one("history/seconds", snapshot.seconds);
    file.put_one("history/progress", snapshot.progress);
    file.put_one("history/windows", snapshot.windows);
    return file.bytes();
}

Snapshot read_snapshot(const std::filesystem::path& path, const Instance& instance) {
    const Hdf5File file = Hdf5File::read(path, snapshot_format);
    ArrayTree expected;
    put_instance(expected, instance);
    const bool was_misread = imitate_release(file, expected);
    for (const char* group : {"instance", "rules"}) {
        if (const auto differing = file.first_difference(expected, group)) {
            throw InputError(path, fmt::format("is a snapshot of other inputs: '{}' differs. Give the same inputs, or "
                                               "another --out folder",
                                               *differing));
        }
    }
    Snapshot snapshot;
    Checkpoint& checkpoint = snapshot.checkpoint;
    for (const std::string& name : file.list("options"))
        snapshot.options[name] = file.get_one<std::string>("options/" + name);
    checkpoint.plan = get_plan(file, "plan", instance);
    for (const Cost bound : file.get<Cost>("bound")) checkpoint.bound = bound;
    if (!file.list("proof").empty()) checkpoint.proof = get_proof(file, instance);
    checkpoint.position = get_position(file, instance);
    checkpoint.resumes = file.get_one<std::int32_t>("history/resumes");
    snapshot.seconds = file.get_one<double>("history/seconds");
    snapshot.progress = file.get_one<std::string>("history/progress");
    snapshot.windows = file.get_one<std::string>("history/windows");
    if (was_misread || may_be_wrong(file, instance, checkpoint)) reopen(snapshot, instance);
    return snapshot;
}

Precedent read_precedent(const std::filesystem::path& path) {
    const Hdf5File file = Hdf5File::read(path, snapshot_format);
    Instance instance = get_network(file);
    MasterState master = get_master(file, "master", instance);
    if (master.columns.empty() || file.get_one<std::int32_t>("position/window") > 0)
        throw InputError(path, "has no prices to start from; that needs a run of --method auto that got under way");
    const auto prices = [&](const std::string& kind) {
        const bool has_any = file.has("master/duals/" + kind);
        return has_any ? file.get<Cost>("master/duals/" + kind) : std::vector<Cost>();
    };
    Plan plan = get_plan(file, "plan", instance);
    return {std::move(instance), std::move(master), prices("mix"), prices("plan_rules"), std::move(plan)};
}

}  // namespace crewpair
