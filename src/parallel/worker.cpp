#include "parallel/worker.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>

#include "method_parts/reoptimise.hpp"
#include "parallel/messages.hpp"
#include "parallel/trial_pool.hpp"
#include "platform/threads.hpp"
#include "run/learning/local_model.hpp"

namespace crewpair {
namespace {

/// A worker of a solve.
class Worker final : public SoloWorkforce {
public:
    Worker(World& world, const Instance& instance, int threads)
        : SoloWorkforce(instance), world_(world), pool_(threads) {}

    [[nodiscard]] bool must_stop(const Deadline& deadline) override {
        if (!is_helper_thread()) world_.keep_in_touch();
        return deadline.passed();
    }

    /// Meanwhile it sends the results of its threads' tasks.
    [[nodiscard]] Message next_order() {
        while (tasks_running_ > 0) {
            const Booking booking(Activity::pricing);
            send_results();
            if (auto message = world_.try_receive()) return std::move(*message);
            world_.keep_in_touch();
        }
        return world_.receive();
    }

    void obey(Message message) {
        switch (message.tag) {
            case Tag::pricing_round:
                round_ = decode<PricingRound>(world_.receive_broadcast(message));
                round_deadline_ = Deadline(round_.seconds_left);
                return;
            case Tag::pricing_task:
                return start_task(decode<PricingOrder>(std::move(message.bytes)), [this](const PricingOrder& order) {
                    return price_task({round_.scope, round_.duals, round_.settings}, order.task, round_deadline_);
                });
            case Tag::neighbourhood:
                return start_task(decode<NeighbourhoodOrder>(std::move(message.bytes)), [this](const NeighbourhoodOrder&
                                                                                                   order) {
                    return solve_neighbourhood({instance(), *this, Deadline(order.seconds_left)}, order.neighbourhood);
                });
            case Tag::complementary:
                return start_task(decode<ComplementaryOrder>(std::move(message.bytes)), [this](const auto& order) {
                    const Deadline deadline(order.seconds_left);
                    WorkInterrupt interrupt(*this, deadline);
                    return solve_part(order.part, interrupt);
                });
            case Tag::stretch:
                return join_team(world_.receive_broadcast(message));
            case Tag::gpu_query:
                return reply(sees_gpu());
            case Tag::model:
                return load_model(decode<ModelOrder>(std::move(message.bytes)));
            case Tag::forecast: {
                const auto order = decode<ForecastOrder>(std::move(message.bytes));
                return reply(model_->forecast(order.first, order.end));
            }
            case Tag::report:
                return reply(RankReport::of_this_rank());
            default:
                throw std::logic_error("a worker was sent a message that it does not know");
        }
    }

private:
    template <class Result>
    void reply(const Result& result) {
        world_.send(0, Tag::result, encode(result));
    }

    template <class Order, class Work>
    void start_task(Order order, Work work) {
        auto task = [own = std::move(order), work] {
            const Stopwatch watch;
            auto result = work(own);
            return encode(TaskResult<decltype(result)>{own.number, std::move(result), watch.seconds()});
        };
        if (pool_.size() == 1) return world_.send(0, Tag::result, task());
        ++tasks_running_;
        pool_.start([this, own = std::move(task)] {
            try {
                std::string result = own();
                const std::lock_guard lock(mutex_);
                results_.push_back(std::move(result));
            } catch (...) {
                const std::lock_guard lock(mutex_);
                failure_ = std::current_exception();
            }
            task_ended_.notify_one();
        });
    }

    /// Waits a moment for one.
    void send_results() {
        constexpr std::chrono::microseconds moment(200);
        std::unique_lock lock(mutex_);
        task_ended_.wait_for(lock, moment, [this] { return !results_.empty() || failure_; });
        if (failure_) std::rethrow_exception(failure_);
        const std::vector<std::string> results = std::exchange(results_, {});
        lock.unlock();
        for (const std::string& result : results) world_.send(0, Tag::result, result);
        tasks_running_ -= static_cast<int>(results.size());
    }

    void join_team(std::string terms) {
        if (!master_) master_.emplace(instance(), Scope::whole(instance()), Duals());
        const StretchOrder order = decode_into(*master_, std::move(terms));
        decode<PoolUpdate>(world_.receive().bytes).apply_to(master_->pool);
        RankTeam team(world_, windows_of(order.stretches));
        Deadline deadline(order.seconds_left);
        reply(solve_stretch(*master_, order.stretches[world_.rank()], order.iterations, team, deadline));
    }

    void load_model(ModelOrder order) {
        try {
            model_ = std::make_unique<LocalModel>(
                std::move(order.model), order.device, pool_.size(), instance(),
                [this, deadline = Deadline(order.seconds_left)] { return must_stop(deadline); });
            world_.send(0, Tag::result, model_->device_note());
        } catch (const DeviceError& error) {
            world_.send(0, Tag::refusal, error.what());
        }
    }

    World& world_;
    /// A copy of the master's terms, with the columns of this rank's stretch. They stay between solves.
    std::optional<MasterProblem> master_;
    PricingRound round_;
    Deadline round_deadline_;
    std::unique_ptr<LocalModel> model_;
    int tasks_running_ = 0;
    std::mutex mutex_;
    std::condition_variable task_ended_;
    std::vector<std::string> results_;
    std::exception_ptr failure_;
    /// Last, so that its threads end before what they use.
    ThreadPool pool_;
};

}  // namespace

int serve(World& world) {
    Message message = world.receive();
    if (message.tag == Tag::study) return serve_trials(world, message);
    if (message.tag == Tag::hiring) {
        const auto [threads, tuning] = decode<Hiring>(std::move(message.bytes));
        const TuningScope tuned(tuning);
        const auto instance = decode<Instance>(world.receive_broadcast(world.receive()));
        Worker worker(world, instance, threads);
        for (message = worker.next_order(); message.tag != Tag::quit; message = worker.next_order()) {
            worker.obey(std::exchange(message, {}));
        }
    }
    return std::stoi(message.bytes);
}

void dismiss_workers(World& world, int exit_code) {
    for (int worker = 1; worker < world.size(); ++worker) world.send(worker, Tag::quit, std::to_string(exit_code));
}

}  // namespace crewpair
