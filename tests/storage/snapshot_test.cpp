#include <gmock/gmock.h>

#include "methods/methods.hpp"
#include "model/generator.hpp"
#include "storage/hdf5_file.hpp"
#include "storage/snapshot_file.hpp"
#include "support/fixtures.hpp"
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
        whole.on_advance = [&] { checkpoints.push_back(whole.search.checkpoint()); };
        run_method(whole.search, settings, nullptr);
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
            run_method(rest.search, settings, nullptr);
            const Progress end = rest.search.progress();
            EXPECT_LE(end.cost, total_cost(instance, appraise_all(instance, checkpoint.plan)) + 1e-6);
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
    EXPECT_THAT(refusal(Hdf5File({"crewpair snapshot", 3}).bytes(), instance), HasSubstr("newer format version 3"));
    EXPECT_THAT(refusal(Hdf5File({"crewpair model", 1}).bytes(), instance), HasSubstr("is a crewpair model, not a"));
    instance.costs.hotel += 1;
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("other inputs: 'rules/hotel' differs"));
    instance.legs[3].arrival += 1;
    EXPECT_THAT(refusal(bytes, instance), HasSubstr("'instance/legs/arrival' differs"));
}

}  // namespace
}  // namespace crewpair
