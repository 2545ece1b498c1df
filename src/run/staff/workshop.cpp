#include "run/staff/workshop.hpp"

#include "methods/auto/ticket_work.hpp"
#include "run/staff/staff_letters.hpp"
#include "run_state/stranded_legs.hpp"

namespace crewpair {

std::string Workshop::work_on(Job& job) {
    Workforce workforce(equipment_, job.team);
    switch (job.kind) {
        case JobKind::assistance:
            workforce.assist();
            return {};
        case JobKind::uncovered_reasons:
            return work_on_inquiry(job, workforce.instance());
        case JobKind::gpu_query:
            return encode(sees_gpu());
        case JobKind::model:
            return load_model(job);
        case JobKind::forecast: {
            LegId first = 0;
            LegId end = 0;
            decode_into(std::move(job.order), first, end);
            return encode(model_->forecast(first, end));
        }
        case JobKind::report:
            return encode(CoreReport::of_this_thread(job.mailbox.postage()));
        default:
            return work_on_ticket(job, workforce);
    }
}

/// Answers whether it has, and with the device's note or the reason.
std::string Workshop::load_model(Job& job) {
    TrainedModel model;
    DeviceChoice device{};
    double seconds_left = 0;
    decode_into(std::move(job.order), model, device, seconds_left);
    const auto must_stop = [&mailbox = job.mailbox, deadline = Deadline(seconds_left)] {
        return mailbox.poll() || deadline.passed();
    };
    try {
        model_ = std::make_unique<LocalModel>(std::move(model), device, cores_,
                                              equipment_->pricers.appraiser().instance(), must_stop);
        return encode(true, model_->device_note());
    } catch (const DeviceError& error) {
        return encode(false, std::string(error.what()));
    }
}

}  // namespace crewpair
