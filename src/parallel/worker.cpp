#include "parallel/worker.hpp"

#include "parallel/messages.hpp"
#include "parallel/mpi_carrier.hpp"
#include "parallel/trial_pool.hpp"
#include "run/staff/workshop.hpp"

namespace crewpair {
namespace {

/// Until the desk dismisses this rank's cores.
void do_jobs_of_solve(World& world) {
    Hiring hiring;
    Instance instance;
    decode_into(world.receive_broadcast(), hiring, instance);
    const TuningScope tuned(hiring.tuning);
    const CoreId first = hiring.first_cores[world.rank()];
    const CoreId end = hiring.first_cores[world.rank() + 1];
    Workshop workshop(instance, end - first);
    const std::unique_ptr<Carrier> carrier = make_carrier(world, hiring.first_cores);
    PostOffice office(first, end, carrier.get());
    {
        const CoreThreads others(office, first + 1, workshop.handler());
        do_jobs(office, first, workshop.handler());
    }
    office.throw_failure();
}

}  // namespace

int serve(World& world) {
    Message message = world.receive();
    if (message.tag == Tag::study) return serve_trials(world);
    if (message.tag == Tag::hiring) {
        do_jobs_of_solve(world);
        message = world.receive();
    }
    return std::stoi(message.bytes);
}

void dismiss_workers(World& world, int exit_code) {
    for (int worker = 1; worker < world.size(); ++worker) world.send(worker, Tag::quit, std::to_string(exit_code));
}

}  // namespace crewpair
