#include "record/committed_instance.hpp"

#include "io/run/verdict_report.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {

Plan resolve_locked(const std::filesystem::path& file, const WrittenPlan& written, const Instance& instance) {
    const Checker checker(instance);
    ErrorList errors;
    for (const Violation& violation : checker.check(written).violations) {
        errors.attempt([&] { throw InputError(file, "a locked pairing must be legal: " + describe(violation)); });
    }
    errors.throw_if_any();
    Plan plan;
    std::vector<Violation> none;
    for (const WrittenPairing& pairing : written) plan.push_back(checker.resolve(pairing, none));
    return plan;
}

}  // namespace crewpair
