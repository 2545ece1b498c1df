#include "parallel/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <stdexcept>
#include <thread>

#include "parallel/watchdog.hpp"
#include "platform/cores.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {
namespace {

/// A nap adds at most a twentieth to the wait so far.
double nap_after(double seconds_waited) {
    constexpr double shortest = 1e-5;
    constexpr double longest = 2e-3;
    const double nap = std::min(seconds_waited / 20, longest);
    return nap > shortest ? nap : 0;
}

#ifdef CREWPAIR_SIMULATED
constexpr bool simulated = true;

/// The ranks take turns on one core, and change only within calls to MPI. So after each, the clock is set anew.
void follow_simulated_clock() {
    static const double origin = Stopwatch::machine_seconds();
    const double now = origin + MPI_Wtime();
    Stopwatch::clock_offset = now - Stopwatch::machine_seconds();
}

/// Polls of many idle ranks would take the simulation far longer than the work. So a rank sleeps until its message
/// comes, and is then as late as a real one would be on average.
Message await_message() {
    constexpr int largest = 1 << 28;
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would touch all of its pages.
    static const auto buffer = std::make_unique_for_overwrite<char[]>(largest);
    const double since = MPI_Wtime();
    MPI_Status status;
    MPI_Recv(buffer.get(), largest, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
    smpi_usleep(static_cast<useconds_t>(1e6 * nap_after(MPI_Wtime() - since) / 2));
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    return {status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::string(buffer.get(), count)};
}
#else
constexpr bool simulated = false;

void follow_simulated_clock() {}

#endif

constexpr std::array team_sizes{2, 3, 4, 6, 8, 12, 16, 24, 32};

int count_of(const std::string& bytes) {
    if (bytes.size() > INT_MAX) throw std::length_error("a message between ranks is larger than 2 GB");
    return static_cast<int>(bytes.size());
}

std::optional<MPI_Status> probe(int tag, MPI_Comm ranks = MPI_COMM_WORLD) {
    int found = 0;
    MPI_Status status;
    // A probe may only make the progress that lets the next one see the message.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt) MPI_Iprobe(MPI_ANY_SOURCE, tag, ranks, &found, &status);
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

/// Whether the message is one of World's own. It then has its effect.
bool is_own(const Message& message) {
    if (message.tag == Tag::stop) stop_requested = true;
    return message.tag == Tag::stop || message.tag == Tag::heartbeat;
}

void share_from_master(std::string& bytes, MPI_Comm ranks) {
    int count = count_of(bytes);
    MPI_Bcast(&count, 1, MPI_INT, 0, ranks);
    bytes.resize(count);
    MPI_Bcast(bytes.data(), count, MPI_BYTE, 0, ranks);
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

/// Shows the workers that the master lives. It has its own thread on each rank and its own communicator, so it goes on
/// however long any of them computes, reads, writes or waits. Each beat says how long to wait for the next.
class World::Pulse {
public:
    explicit Pulse(const World& world) {
        MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
        if (world.is_master()) {
            beats_.resize(world.size() - 1);
            ticker_.emplace([this] { beat(); });
            return;
        }
        watchdog_.emplace("rank 0", Watchdog::usual_patience).begin_wait();
        ticker_.emplace([this] {
            while (probe(static_cast<int>(Tag::heartbeat), ranks_)) hear();
        });
    }

    void set_patience(double seconds) {
        patience_ = seconds;
        beat();
    }

    /// Called by all ranks. MPI must not end with a beat under way.
    void stop() {
        // A worker may be at its last task for long yet.
        MPI_Barrier(MPI_COMM_WORLD);
        ticker_.reset();
        for (int worker = 1; worker <= std::ssize(beats_); ++worker) {
            MPI_Wait(&beats_[worker - 1].request, MPI_STATUS_IGNORE);
            const double patience = patience_;
            MPI_Send(&patience, 1, MPI_DOUBLE, worker, static_cast<int>(Tag::quit), ranks_);
        }
        for (Tag heard = Tag::heartbeat; watchdog_ && heard != Tag::quit;) heard = hear();
    }

private:
    struct Beat {
        double patience = 0;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    /// A frozen worker must not hold up the beats of the others.
    void beat() {
        const std::lock_guard lock(mutex_);
        for (int worker = 1; worker <= std::ssize(beats_); ++worker) {
            Beat& last = beats_[worker - 1];
            int is_sent = 0;
            MPI_Test(&last.request, &is_sent, MPI_STATUS_IGNORE);
            if (is_sent == 0) continue;
            last.patience = patience_;
            MPI_Isend(&last.patience, 1, MPI_DOUBLE, worker, static_cast<int>(Tag::heartbeat), ranks_, &last.request);
        }
    }

    Tag hear() {
        double patience = 0;
        MPI_Status status;
        MPI_Recv(&patience, 1, MPI_DOUBLE, 0, MPI_ANY_TAG, ranks_, &status);
        if (watchdog_) {
            watchdog_->note_sign_of_life();
            watchdog_->set_patience(patience);
        }
        return static_cast<Tag>(status.MPI_TAG);
    }

    MPI_Comm ranks_ = MPI_COMM_NULL;
    std::atomic<double> patience_ = Watchdog::usual_patience;
    std::mutex mutex_;
    /// On the master: the last to each worker.
    std::vector<Beat> beats_;
    /// On a worker.
    std::optional<Watchdog> watchdog_;
    std::optional<Ticker> ticker_;
};

World::World(bool joins_ranks) : launched_(simulated || joins_ranks), cores_{usable_cores()} {
    if (!launched_) return;
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, simulated ? MPI_THREAD_FUNNELED : MPI_THREAD_MULTIPLE, &granted);
    follow_simulated_clock();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (size_ > 1 && !simulated) start_watching(granted == MPI_THREAD_MULTIPLE);
    const int own_cores = simulated ? 1 : cores_of_this_rank();
    cores_.resize(size_);
    MPI_Gather(&own_cores, 1, MPI_INT, cores_.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    for (const int members : team_sizes) {
        if (members > size_) break;
        MPI_Comm team = MPI_COMM_NULL;
        MPI_Comm_split(MPI_COMM_WORLD, rank_ < members ? 0 : MPI_UNDEFINED, rank_, &team);
        if (rank_ < members) communicators_[members] = MPI_Comm_c2f(team);
    }
    communicators_.try_emplace(size_, MPI_Comm_c2f(MPI_COMM_WORLD));
    follow_simulated_clock();
}

void World::start_watching(bool may_call_from_threads) {
    int all_may = may_call_from_threads ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &all_may, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (all_may != 0) pulse_ = std::make_unique<Pulse>(*this);
    if (!is_master()) return;
    watchdog_ = std::make_unique<Watchdog>("a worker", std::numeric_limits<double>::infinity());
    if (!pulse_)
        std::fputs("warning: this MPI lacks MPI_THREAD_MULTIPLE, so no worker notices if rank 0 freezes\n", stderr);
}

bool World::is_simulated() {
    return simulated;
}

World::~World() {
    if (!launched_) return;
    if (watchdog_) watchdog_->begin_wait();
    if (pulse_) pulse_->stop();
    MPI_Finalize();
}

void World::set_patience(double seconds) {
    if (watchdog_) watchdog_->set_patience(seconds);
    if (pulse_) pulse_->set_patience(seconds);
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
        if (Message message = take(*status); !is_own(message)) return message;
    }
    return std::nullopt;
}

Message World::receive() {
    const Wait wait(*this, Activity::waiting);
#ifdef CREWPAIR_SIMULATED
    while (true) {
        relay_stop();
        if (Message message = await_message(); !is_own(message)) return message;
    }
#else
    for (const Stopwatch waiting;;) {
        if (auto message = try_receive()) return std::move(*message);
        std::this_thread::sleep_for(std::chrono::duration<double>(nap_after(waiting.seconds())));
    }
#endif
}

void World::broadcast(Tag tag, std::string bytes, int ranks) {
    for (int worker = 1; worker < ranks; ++worker) send(worker, tag, std::to_string(ranks));
    const Wait wait(*this, Activity::messages);
    share_from_master(bytes, MPI_Comm_f2c(communicators_.at(ranks)));
}

std::string World::receive_broadcast(const Message& call) {
    const Wait wait(*this, Activity::messages);
    std::string bytes;
    share_from_master(bytes, MPI_Comm_f2c(communicators_.at(std::stoi(call.bytes))));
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
    for (const int size : team_sizes) best = size <= std::min(wanted, size_) ? size : best;
    return best;
}

void World::add_up(std::span<const RowWindow> windows, std::span<std::int64_t> rows, std::size_t per_row,
                   std::span<std::int64_t> totals) {
    const Wait wait(*this, Activity::messages);
    const auto members = static_cast<int>(windows.size());
    MPI_Comm team = MPI_Comm_f2c(communicators_.at(members));
    const RowWindow own = windows[rank_];
    const auto shared_with = [&](int other) {
        const int begin = std::max(own.begin, windows[other].begin);
        const int count = std::min(own.end, windows[other].end) - begin;
        if (other == rank_ || count <= 0) return std::span<std::int64_t>();
        return rows.subspan((begin - own.begin) * per_row, count * per_row);
    };
    std::array<MPI_Request, std::size_t{2} * team_sizes.back()> requests{};
    int pending = 0;
    overlaps_.resize(members);
    for (int other = 0; other < members; ++other) {
        const auto shared = shared_with(other);
        if (shared.empty()) continue;
        const auto count = static_cast<int>(shared.size());
        overlaps_[other].resize(count);
        MPI_Irecv(overlaps_[other].data(), count, MPI_INT64_T, other, 0, team, &requests[pending++]);
        MPI_Isend(shared.data(), count, MPI_INT64_T, other, 0, team, &requests[pending++]);
    }
    if (!totals.empty())
        MPI_Allreduce(MPI_IN_PLACE, totals.data(), static_cast<int>(totals.size()), MPI_INT64_T, MPI_SUM, team);
    MPI_Waitall(pending, requests.data(), MPI_STATUSES_IGNORE);
    for (int other = 0; other < members; ++other) {
        const auto shared = shared_with(other);
        for (std::size_t at = 0; at < shared.size(); ++at) shared[at] += overlaps_[other][at];
    }
}

void World::abort(int code) const {
    if (launched_) MPI_Abort(MPI_COMM_WORLD, code);
    std::_Exit(code);
}

}  // namespace crewpair
