#include "parallel/trial_pool.hpp"

#include <cstdio>
#include <map>

#include "parallel/messages.hpp"

namespace crewpair {

void run_trials(World& world, Backend& backend, const Study& study, const TrialSource& source) {
    if (world.size() > 1) world.broadcast(Tag::study, encode(study));
    std::map<int, Hyperparameters> running;
    const auto assign = [&](int rank) {
        std::vector<Hyperparameters> others;
        others.reserve(running.size());
        for (const auto& entry : running) others.push_back(entry.second);
        const std::optional<Hyperparameters> next = source.next(others);
        if (!next) return false;
        running[rank] = *next;
        if (rank > 0) world.send(rank, Tag::trial, encode(Trial{*next}));
        return true;
    };
    const auto collect = [&](const Message& message) {
        running.erase(message.source);
        source.finished(decode<Trial>(message.bytes));
        assign(message.source);
    };
    const auto poll = [&] {
        while (const auto message = world.try_receive()) collect(*message);
    };
    for (int worker = 1; worker < world.size(); ++worker) assign(worker);
    while (assign(0)) {
        const Trial trial = cross_validate(backend, study, running[0], poll);
        running.erase(0);
        source.finished(trial);
    }
    while (!running.empty()) collect(world.receive());
}

int serve_trials(World& world) {
    const auto study = decode<Study>(world.receive_broadcast());
    const Device device = open_device(study.device, study.threads);
    if (study.device != DeviceChoice::cpu)
        std::fprintf(stderr, "rank %d runs on %s\n", world.rank(), device.note.c_str());
    Message message = world.receive();
    for (; message.tag != Tag::quit; message = world.receive()) {
        const Hyperparameters wanted = decode<Trial>(message.bytes).hyperparameters;
        world.send(0, Tag::result,
                   encode(cross_validate(*device.backend, study, wanted, [&] { world.keep_in_touch(); })));
    }
    return std::stoi(message.bytes);
}

}  // namespace crewpair
