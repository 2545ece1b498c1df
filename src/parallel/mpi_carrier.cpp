#include "parallel/mpi_carrier.hpp"

#include <algorithm>
#include <list>
#include <mutex>

#include "parallel/mpi_calls.hpp"
#include "teamwork/raw_bytes.hpp"

namespace crewpair {
namespace {

/// Ends each message.
struct Address {
    CoreId from;
    CoreId to;
    Channel channel;
};
static_assert(sizeof(Address) <= room_for_address);

Letter opened(std::string bytes) {
    const auto [from, to, channel] = pop_value<Address>(bytes);
    return {from, to, channel, std::move(bytes)};
}

class MpiCarrier final : public Carrier {
public:
    MpiCarrier(World& world, std::vector<CoreId> first_cores) : world_(world), first_cores_(std::move(first_cores)) {}

    ~MpiCarrier() override {
        // After a failure, nobody may be left to receive.
        if (std::uncaught_exceptions() > 0) return;
        const World::Wait wait(world_);
        for (Sending& sending : sendings_) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
    }
    MpiCarrier(const MpiCarrier&) = delete;
    MpiCarrier& operator=(const MpiCarrier&) = delete;

    void send(Letter letter) override {
        const auto next_rank = std::ranges::upper_bound(first_cores_, letter.to) - first_cores_.begin();
        const int rank = letter.to == desk ? 0 : static_cast<int>(next_rank) - 1;
        push_value(letter.bytes, Address{letter.from, letter.to, letter.channel});
        const World::Wait wait(world_);
        const std::lock_guard lock(mutex_);
        if (simulated) {
            // The simulation copies each message, and goes on without waiting for the receiver.
            MPI_Send(letter.bytes.data(), count_of(letter.bytes), MPI_BYTE, rank, 0, ranks_);
            return follow_simulated_clock();
        }
        Sending& sending = sendings_.emplace_back(Sending{std::move(letter.bytes)});
        MPI_Isend(sending.bytes.data(), count_of(sending.bytes), MPI_BYTE, rank, 0, ranks_, &sending.request);
        forget_sent();
    }

    std::optional<Letter> try_receive() override {
        const std::lock_guard lock(mutex_);
        const std::optional<MPI_Status> status = probe(0, ranks_);
        if (!status) {
            forget_sent();
            return std::nullopt;
        }
        const World::Wait wait(world_);
        return opened(take(*status, ranks_));
    }

    std::optional<Letter> sleep_until_letter() override {
        MPI_Status status;
        return simulated ? std::optional(opened(sleep_until_message(ranks_, status))) : std::nullopt;
    }

    void be_late(double seconds) override { let_simulated_time_pass(seconds); }

    [[nodiscard]] double seconds_between_polls() const override {
        // A simulated rank that gives up its turn comes back to a cold cache.
        return simulated ? 0.02 : 1e-3;
    }

    void keep_in_touch(bool is_at_work) override {
        if (is_at_work) world_.note_sign_of_life();
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (lock) world_.keep_in_touch(is_at_work);
    }

    void watch(bool waits) override {
        desk_wait_.reset();
        if (waits) desk_wait_.emplace(world_);
    }

private:
    struct Sending {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void forget_sent() {
        sendings_.remove_if([](Sending& sending) {
            int is_sent = 0;
            MPI_Test(&sending.request, &is_sent, MPI_STATUS_IGNORE);
            return is_sent != 0;
        });
    }

    World& world_;
    std::vector<CoreId> first_cores_;
    MPI_Comm ranks_ = MPI_Comm_f2c(world_.communicator_for_letters());
    /// Held for every call to MPI.
    std::mutex mutex_;
    std::list<Sending> sendings_;
    std::optional<World::Wait> desk_wait_;
};

}  // namespace

std::unique_ptr<Carrier> make_carrier(World& world, std::vector<CoreId> first_cores) {
    return std::make_unique<MpiCarrier>(world, std::move(first_cores));
}

}  // namespace crewpair
