#pragma once

#include <system_error>

#include "checker/verdict.hpp"
#include "crewpair/crewpair.hpp"
#include "io/text/input_error.hpp"
#include "model/written_plan.hpp"
#include "run/loaded_instance.hpp"
#include "run/options/option_table.hpp"

// Between the library's own types and the public ones.
namespace crewpair::api {

struct Problem::Data {
    InstanceSource source;
    LoadedInstance loaded;
    /// The options that it was read with, for the record of its runs.
    std::map<std::string, std::string> option_values;
    std::vector<std::string> warnings;

    /// For a task that may read further files, and warn of them.
    [[nodiscard]] InstanceChoice choice(const Warn& warn) const;
};

/// It numbers the pairings. Throws Error for one without legs, which no file can hold and nothing beneath expects.
[[nodiscard]] WrittenPlan to_written(const Plan& plan);
/// The same with their own names, if each has one that no other has.
[[nodiscard]] WrittenPlan to_named(const Plan& plan);
[[nodiscard]] Plan from_written(const WrittenPlan& written);
[[nodiscard]] Verdict to_public(const Instance& instance, const crewpair::Verdict& found);
[[nodiscard]] OptionWords to_words(const OptionValues& options);
/// The caller's function, or else one for standard error.
[[nodiscard]] Warn to_warn(const Warn& on_warning);
/// Throws Error for a path with a NUL character, at which the system would cut it and find another file.
void require_whole_path(const std::filesystem::path& path);

template <class Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw Error(error.what());
    } catch (const std::system_error& error) {
        throw Error(error.what());
    }
}

}  // namespace crewpair::api
