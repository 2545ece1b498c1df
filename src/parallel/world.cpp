#include "parallel/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "decomposition/time_sheet.hpp"
#include "model/cores.hpp"
#include "parallel/watchdog.hpp"

namespace crewpair {
namespace {

#ifdef CREWPAIR_SIMULATED
constexpr bool simulated = true;

/// The ranks take turns on one core, and change only within calls to MPI. So after each, the clock is set anew.
void follow_simulated_clock() {
    static const double origin = Stopwatch::machine_seconds();
    const double now = origin + MPI_Wtime();
    Stopwatch::clock_offset = now - Stopwatch::machine_seconds();
}

void take_nap(double seconds) {
    smpi_usleep(static_cast<useconds_t>(1e6 * seconds));
}
#else
constexpr bool simulated = false;

void follow_simulated_clock() {}

void take_nap(double seconds) {
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}
#endif

int count_of(const std::string& bytes) {
    if (bytes.size() > INT_MAX) throw std::length_error("a message between ranks is larger than 2 GB");
    return static_cast<int>(bytes.size());
}

std::optional<MPI_Status> probe(int tag) {
    int found = 0;
    MPI_Status status;
    // A probe may only make the progress that lets the next one see the message.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt)
        MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &found, &status);
    follow_simulated_clock();
    return found == 0 ? std::nullopt : std::optional(status);
}

Message take(MPI_Status status) {
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    Message message{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::string(count, '\0')};
    MPI_Recv(message.bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
}

void share_from_master(std::string& bytes) {
    int count = count_of(bytes);
    MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
    bytes.resize(count);
    MPI_Bcast(bytes.data(), count, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/// A processor that several ranks may run on counts for each in part.
int cores_of_this_rank() {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int neighbours = 1;
    MPI_Comm_size(node, &neighbours);
    const std::vector<int> own = allowed_processors();
    int processors = own.back() + 1;
    MPI_Allreduce(MPI_IN_PLACE, &processors, 1, MPI_INT, MPI_MAX, node);
    std::vector<int> users(processors);
    for (const int processor : own) users[processor] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), processors, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    constexpr double rounding = 1e-6;
    double share = rounding;
    for (const int processor : own) share += 1.0 / users[processor];
    return std::max(1, std::min({static_cast<int>(share), usable_cores(), cpu_quota() / neighbours}));
}

}  // namespace

/// A call that other ranks can hold up.
class World::Wait {
public:
    Wait(const World& world, Activity activity) : booking_(activity), watchdog_(world.watchdog_.get()) {
        if (watchdog_ != nullptr) watchdog_->begin_wait();
    }
    ~Wait() {
        follow_simulated_clock();
        if (watchdog_ != nullptr) watchdog_->end_wait();
    }
    Wait(const Wait&) = delete;
    Wait& operator=(const Wait&) = delete;

private:
    Booking booking_;
    Watchdog* watchdog_;
};

World::World(bool joins_ranks) : launched_(simulated || joins_ranks), cores_{usable_cores()} {
    if (!launched_) return;
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    follow_simulated_clock();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    const int own_cores = simulated ? 1 : cores_of_this_rank();
    cores_.resize(size_);
    MPI_Gather(&own_cores, 1, MPI_INT, cores_.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    for (const int members : {2, 3, 4, 6, 8, 12, 16, 24, 32}) {
        if (members > size_) break;
        MPI_Comm team = MPI_COMM_NULL;
        MPI_Comm_split(MPI_COMM_WORLD, rank_ < members ? 0 : MPI_UNDEFINED, rank_, &team);
        if (rank_ < members) teams_.push_back({members, MPI_Comm_c2f(team)});
    }
    if (is_master() && size_ > 1 && !simulated) watchdog_ = std::make_unique<Watchdog>();
    follow_simulated_clock();
}

bool World::is_simulated() {
    return simulated;
}

World::~World() {
    if (!launched_) return;
    if (watchdog_) watchdog_->begin_wait();
    MPI_Finalize();
}

void World::set_patience(double seconds) {
    if (watchdog_) watchdog_->set_patience(seconds);
}

void World::send(int destination, Tag tag, const std::string& bytes) {
    const Wait wait(*this, Activity::messages);
    MPI_Send(bytes.data(), count_of(bytes), MPI_BYTE, destination, static_cast<int>(tag), MPI_COMM_WORLD);
}

std::optional<Message> World::try_receive() {
    if (size_ == 1) return std::nullopt;
    relay_stop();
    while (auto status = probe(MPI_ANY_TAG)) {
        const Wait wait(*this, Activity::messages);
        Message message = take(*status);
        if (message.tag == Tag::stop) stop_requested = true;
        if (message.tag != Tag::stop && message.tag != Tag::heartbeat) return message;
    }
    return std::nullopt;
}

Message World::receive() {
    const Wait wait(*this, Activity::waiting);
    const Stopwatch waiting;
    while (true) {
        if (auto message = try_receive()) return std::move(*message);
        // A nap adds at most a twentieth to the wait so far.
        const double nap = std::min(waiting.seconds() / 20, 2e-3);
        if (nap > 1e-5) take_nap(nap);
    }
}

void World::broadcast(Tag tag, std::string bytes) {
    for (int worker = 1; worker < size_; ++worker) send(worker, tag, {});
    const Wait wait(*this, Activity::messages);
    share_from_master(bytes);
}

std::string World::receive_broadcast() {
    const Wait wait(*this, Activity::messages);
    std::string bytes;
    share_from_master(bytes);
    return bytes;
}

std::vector<std::string> World::ask_workers(Tag tag) {
    std::vector<std::string> answers(size_ - 1);
    for (int worker = 1; worker < size_; ++worker) send(worker, tag, {});
    for (int worker = 1; worker < size_; ++worker) {
        Message message = receive();
        answers[message.source - 1] = std::move(message.bytes);
    }
    return answers;
}

void World::keep_in_touch() {
    // A simulated rank that gave up its turn would come back to a cold cache.
    if (size_ == 1 || simulated || since_touch_.seconds() < 0.02) return;
    since_touch_ = {};
    if (const auto status = probe(static_cast<int>(Tag::stop))) {
        (void)take(*status);
        stop_requested = true;
    }
    relay_stop();
    if (is_master() || since_heartbeat_.seconds() < 0.5) return;
    since_heartbeat_ = {};
    send(0, Tag::heartbeat, {});
}

/// Empty messages are sent at once, whatever the receiver is doing.
void World::relay_stop() {
    if (!stop_requested || std::exchange(stop_relayed_, true)) return;
    if (!is_master()) send(0, Tag::stop, {});
    for (int worker = 1; worker < size_ && is_master(); ++worker) send(worker, Tag::stop, {});
}

int World::team_size(int wanted) const {
    int best = 1;
    for (const Team& team : teams_) best = team.size <= wanted ? team.size : best;
    return best;
}

void World::add_up(std::span<const RowWindow> windows, std::span<std::int64_t> cover, std::span<std::int64_t> totals) {
    const Wait wait(*this, Activity::messages);
    const auto members = static_cast<int>(windows.size());
    MPI_Comm team = MPI_Comm_f2c(std::find_if(teams_.begin(), teams_.end(), [members](const Team& t) {
                                     return t.size == members;
                                 })->communicator);
    const RowWindow own = windows[rank_];
    const auto shared_with = [&](int other) {
        const int begin = std::max(own.begin, windows[other].begin);
        const int count = std::min(own.end, windows[other].end) - begin;
        return other == rank_ || count <= 0 ? std::span<std::int64_t>() : cover.subspan(begin - own.begin, count);
    };
    std::array<MPI_Request, 64> requests{};
    int pending = 0;
    overlaps_.resize(members);
    for (int other = 0; other < members; ++other) {
        const auto rows = shared_with(other);
        if (rows.empty()) continue;
        const auto count = static_cast<int>(rows.size());
        overlaps_[other].resize(count);
        MPI_Irecv(overlaps_[other].data(), count, MPI_INT64_T, other, 0, team, &requests[pending++]);
        MPI_Isend(rows.data(), count, MPI_INT64_T, other, 0, team, &requests[pending++]);
    }
    MPI_Allreduce(MPI_IN_PLACE, totals.data(), static_cast<int>(totals.size()), MPI_INT64_T, MPI_SUM, team);
    MPI_Waitall(pending, requests.data(), MPI_STATUSES_IGNORE);
    for (int other = 0; other < members; ++other) {
        const auto rows = shared_with(other);
        for (std::size_t row = 0; row < rows.size(); ++row) rows[row] += overlaps_[other][row];
    }
}

void World::abort(int code) const {
    if (launched_) MPI_Abort(MPI_COMM_WORLD, code);
    std::_Exit(code);
}

}  // namespace crewpair
