#include "api/translation.hpp"
#include "api/turn.hpp"
#include "report/run_comparison.hpp"
#include "run/folder/judged_run.hpp"
#include "run/verifying.hpp"

namespace crewpair::api {
namespace {

template <class Read>
Comparison compare_by(const Read& read, const std::filesystem::path& first, const std::filesystem::path& second) {
    require_whole_path(first);
    require_whole_path(second);
    return with_public_errors([&] {
        const RunFiles before = read(first);
        const RunComparison comparison = compare_runs(before, read(second));
        return Comparison{comparison_as_text(comparison), comparison_as_json(comparison)};
    });
}

}  // namespace

Verification Problem::verify(const std::filesystem::path& run, const CallSettings& settings, const Plan& initial,
                             const Plan& locked) const {
    require_whole_path(run);
    return with_public_errors([&] {
        OptionTable table(to_warn(settings.on_warning));
        VerifyOptions options;
        options.instance = data_->choice(table.warn());
        options.path = run;
        options.commitments.initial_in_memory = to_named(initial);
        options.commitments.lock_in_memory = to_named(locked);
        options.declare(table);
        table.assign(to_words(settings.options));

        const Turn turn(settings.stop);
        OneProcess process;
        const Verified found = crewpair::verify(std::move(options), process);
        turn.throw_if_stopped();
        return Verification{found.flaw, found.flaw ? std::nullopt : std::optional(found.bound), found.bred_pairings,
                            found.has_plan, found.has_summary};
    });
}

Comparison Problem::compare(const std::filesystem::path& first, const std::filesystem::path& second) const {
    // It may open the snapshots of older runs.
    const Turn turn(nullptr);
    const auto judged = [this](const std::filesystem::path& path) {
        return judged_run(data_->loaded.instance, path, data_->source.reading);
    };
    return compare_by(judged, first, second);
}

Comparison compare(const std::filesystem::path& first, const std::filesystem::path& second) {
    return compare_by(read_run, first, second);
}

}  // namespace crewpair::api
