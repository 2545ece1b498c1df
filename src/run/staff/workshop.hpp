#pragma once

#include <memory>
#include <string>

#include "method_parts/equipment.hpp"
#include "run/learning/local_model.hpp"
#include "teamwork/job.hpp"

namespace crewpair {

/// What the cores of one process share, and how they do each kind of job. The instance must outlive it.
class Workshop {
public:
    Workshop(const Instance& instance, int cores) : equipment_(std::make_shared<Equipment>(instance)), cores_(cores) {}

    [[nodiscard]] const std::shared_ptr<Equipment>& equipment() const { return equipment_; }
    /// Any core may call it, but only one may be given the jobs of a model.
    [[nodiscard]] JobHandler handler() {
        return [this](Job& job) { return work_on(job); };
    }

private:
    [[nodiscard]] std::string work_on(Job& job);
    [[nodiscard]] std::string load_model(Job& job);

    std::shared_ptr<Equipment> equipment_;
    int cores_;
    std::unique_ptr<LocalModel> model_;
};

}  // namespace crewpair
