#include <gmock/gmock.h>

#include "methods/methods.hpp"
#include "model/flight.hpp"
#include "model/generator.hpp"
#include "storage/hdf5_file.hpp"
#include "storage/snapshot_file.hpp"
#include "support/fixtures.hpp"
#include "support/house_rules.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

using testing::HasSubstr;

class Storage : public ScratchTest {
protected:
    [[nodiscard]] std::string refusal(const std::string& bytes, const Instance& instance) const {
        write("file.h5", bytes);
        try {
            (void)read_snapshot(folder / "file.h5", instance);
            return "it was read";
        } catch (const InputError& error) {
            return error.what();
        }
    }

    /// Takes a checkpoint at every step of a method, and resumes some of them from their files.
    void resume_from_many_steps(const MethodSettings& settings) const {
        const Instance instance = generate_instance({.legs = 260, .days = 9});
        const Limits limits{.gap_percent = 1.3};
        CheckedRun whole(instance, limits);
        std::vector<Checkpoint> checkpoints;
        whole.checkpoint_interval = 0;
        whole.on_advance = [&] { checkpoints.push_back(whole.search.checkpoint()); };
        run_method(whole.search, whole.dispatcher, settings, nullptr);
        checkpoints.push_back(whole.search.checkpoint());
        ASSERT_GT(checkpoints.size(), 20);
        for (std::size_t i = 0; i <= 8; ++i) {
            const Checkpoint& checkpoint = checkpoints[i * (checkpoints.size() - 1) / 8];
            const std::string bytes = format_snapshot(instance, {checkpoint, {{"seed", "1"}}, 2.5, "a\n", ""});
            write("file.h5", bytes);
            const Snapshot snapshot = read_snapshot(folder / "file.h5", instance);
            EXPECT_TRUE(format_snapshot(instance, snapshot) == bytes);
            CheckedRun rest(instance, limits);
            rest.search.resume(snapshot.checkpoint);
            run_method(rest.search, rest.dispatcher, settings, nullptr);
            const Progress end = rest.search.progress();
            EXPECT_LE(end.cost, total_cost(instance, appraise_all(Appraiser(instance), checkpoint.plan)) + 1e-6);
            EXPECT_LT(end.cost, 1.04 * whole.search.progress().cost) << "step " << i;
            EXPECT_LE(end.bound.value_or(0), whole.search.progress().cost);
            if (i == 8) {
                EXPECT_TRUE(rest.windows.empty());
            }
        }
    }
};

TEST_F(Storage, AutoResumesFromAnyStep) {
    resume_from_many_steps({});
}

TEST_F(Storage, DcaResumesFromAnyStep) {
    MethodSettings settings{"dca", "relaxation", RollingSettings::dca()};
    settings.rolling.window_days = 4;
    resume_from_many_steps(settings);
}

TEST_F(Storage, BaselineResumesFromAnyStepOfBothPasses) {
    resume_from_many_steps({"baseline", "plan", RollingSettings::baseline()});
}

TEST_F(Storage, NoDamagedByteIsReadAsData) {
    Hdf5File file({"test", 1});
    file.put<double>("group/numbers", {1.5, -2, 1e300});
    file.put<std::string>("names", {"", "Zürich"});
    const std::string whole = file.bytes();
    int noticed = 0;
    for (std::size_t i = 0; i < whole.size(); ++i) {
        std::string bytes = whole;
        bytes[i] = static_cast<char>(bytes[i] ^ 0x11);
        write("file.h5", bytes);
        try {
            // Some bytes are padding.
            EXPECT_TRUE(Hdf5File::read(folder / "file.h5", {"test", 1}).bytes() == whole) << "byte " << i;
        } catch (const DamagedFile&) {
            ++noticed;
        }
    }
    EXPECT_GT(noticed, 500);
}

TEST_F(Storage, EachRefusalSaysWhy) {
    Instance instance = generate_instance({.legs = 20, .days = 2});
    const std::string bytes = format_snapshot(instance, {});
    EXPECT_EQ(refusal(bytes, instance), "it was read");
    EXPECT_THAT(refusal(bytes.substr(0, bytes.size() / 2), instance), HasSubstr("file.h5: is damaged"));
    EXPECT_THAT(refusal("", instance), HasSubstr("is damaged"));
    EXPECT_THAT(refusal(Hdf5File({"crewpair snapshot", 4}).bytes(), instance), HasSubstr("newer format version 4"));
    EXPECT_THAT(refusal(Hdf5File({"crewpair model", 1}).bytes(), instance), HasSubstr("is a crewpair model, not a"));
    instance.costs.hotel += 1;
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("other inputs: 'rules/hotel' differs"));
    instance.legs[3].arrival += 1;
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("'instance/legs/arrival' differs"));
}

TEST_F(Storage, HouseRulesCountByWhatTheyMean) {
    const Instance plain = generate_instance({.legs = 20, .days = 2});
    const auto under = [&](std::string_view text, const std::string& mark) {
        Instance instance = plain;
        set_house_rules(instance, text, {}, {{"special", std::vector(instance.airport_names.size(), mark)}});
        return instance;
    };
    const std::string text = "[rule a]\neach = pairing\nwhen = base.special\nrequire = days <= 3";
    Instance instance = under(text, "yes");
    const std::string bytes = format_snapshot(instance, {});
    EXPECT_EQ(refusal(bytes, under("\n# new\n[rule a]\nforbid = days > 3\nwhen = base.Special\neach = pairing", "x")),
              "it was read");
    EXPECT_THAT(refusal(bytes, under(text + "0", "yes")), HasSubstr("'rules/house/a/require' differs"));
    EXPECT_THAT(refusal(bytes, under(text, "no")), HasSubstr("'instance/airport_columns/0' differs"));
    EXPECT_THAT(refusal(bytes, plain), HasSubstr("other inputs"));
    instance.transfers = {{0, 1, 30, 5}};
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("'rules/ground_transfers/"));
    instance.clocks[0].first_offset += 60;
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("'instance/clocks/first_offset' differs"));
}

TEST_F(Storage, KeepsTheDualsOfPlanRulesAndPairingsWithTransfers) {
    Instance instance = index_flights({{"out", "B", "C", 0, 60, ""}, {"back", "D", "A", 200, 260, ""}});
    instance.bases = {{3}};
    instance.transfers = {{1, 2, 30, 5}, {3, 0, 30, 5}};
    instance.mix = {{1, 5}};
    set_house_rules(instance, "[rule a]\neach = plan\nrequire = deadheads <= 1");
    Snapshot snapshot;
    snapshot.checkpoint.plan = {{0, {Step::operate(0), Step::operate(1)}}};
    MasterState& master = snapshot.checkpoint.position.master;
    master.legs = Scope::whole(instance).legs;
    master.duals = {.legs = {1, 2}, .bases = {3}, .quotas = {4, 5}};
    write("file.h5", format_snapshot(instance, snapshot));
    const Checkpoint read = read_snapshot(folder / "file.h5", instance).checkpoint;
    EXPECT_EQ(read.plan, snapshot.checkpoint.plan);
    EXPECT_EQ(read.position.master.duals.quotas, master.duals.quotas);
}

}  // namespace
}  // namespace crewpair
