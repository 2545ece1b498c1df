#include "rules/house/charge_table.hpp"

#include <numeric>
#include <stdexcept>

#include "model/limits.hpp"

namespace crewpair {

class ChargeTable::Builder {
public:
    Builder(ChargeTable& table, const Instance& instance, const Rules& rules,
            const std::function<Quantity(const Expression&)>& quantity_of)
        : table_(table), instance_(instance), rules_(rules), quantity_of_(quantity_of) {}

    void build(const Formula& formula) {
        if (formula.measure) table_.measure_ = quantity_of_(*formula.measure);
        find_inputs(formula.price);
        find_inputs(formula.limit);
        lay_out();
        fill(formula);
        for (Axis& axis : table_.axes_) find_trend(axis);
        describe_amounts();
        table_.first_ranking_ = rank(table_.firsts_);
        table_.last_ranking_ = rank(table_.lasts_);
        fill_least(table_.firsts_);
        fill_least(table_.lasts_);
        for (const Axis& axis : table_.axes_) fill_least(axis.dimension);
    }

private:
    /// About 30 MB.
    static constexpr std::size_t most_cells = std::size_t{1} << 21U;

    /// A part of the formula that speaks of one end alone, with its value for each class of that end.
    struct Feature {
        const Expression* expression;
        bool is_of_last;
        Values values;
    };

    static void require_room(std::size_t cells) {
        if (cells > most_cells) throw std::length_error("it tells too many cases apart");
    }

    void find_inputs(const Expression& expression) {
        Dependence on;
        on.add(expression);
        if (expression.is_quantity()) return add_every_value(expression);
        if (!on.quantity && !(on.first && on.last)) {
            if (on.first || on.last || on.base) add_feature(expression, on);
            return;
        }
        if (add_threshold(expression)) return;
        for (const Expression& operand : expression.operands) find_inputs(operand);
    }

    [[nodiscard]] const Feature* feature_of(const Expression& expression) const {
        const auto found = std::find_if(features_.begin(), features_.end(),
                                        [&](const Feature& feature) { return *feature.expression == expression; });
        return found == features_.end() ? nullptr : &*found;
    }

    void add_feature(const Expression& expression, const Dependence& on) {
        if (feature_of(expression) != nullptr) return;
        auto [values, parents] = (on.last ? table_.last_ : table_.first_).refine(on.base, [&](BaseId base) {
            return evaluate_steps(expression, instance_, rules_, base);
        });
        for (Feature& earlier : features_) {
            if (earlier.is_of_last != on.last) continue;
            Values inherited;
            for (const int parent : parents) inherited.push_back(earlier.values[parent]);
            earlier.values = std::move(inherited);
        }
        features_.push_back({&expression, on.last, std::move(values)});
    }

    Axis& axis_of(const Expression& quantity) {
        for (Axis& axis : table_.axes_) {
            if (axis.expression == quantity) return axis;
        }
        Axis& axis = table_.axes_.emplace_back(Axis{quantity, quantity_of_(quantity)});
        axis.starts.push_back(axis.quantity.range.low);
        return axis;
    }

    void add_every_value(const Expression& quantity) {
        Axis& axis = axis_of(quantity);
        require_room(axis.quantity.range.high);
        axis.starts.resize(std::max(1, axis.quantity.range.high - axis.quantity.range.low + 1));
        std::iota(axis.starts.begin(), axis.starts.end(), axis.quantity.range.low);
    }

    /// A quantity that is only compared with constants needs an entry for each stretch between them.
    bool add_threshold(const Expression& comparison) {
        using Kind = Expression::Kind;
        if (comparison.kind != Kind::less && comparison.kind != Kind::at_most && comparison.kind != Kind::equal)
            return false;
        const std::size_t side = comparison.operands[0].is_quantity() ? 0 : 1;
        const Expression& constant = comparison.operands[1 - side];
        if (!comparison.operands[side].is_quantity() || constant.kind != Kind::constant) return false;
        Axis& axis = axis_of(comparison.operands[side]);
        const double nearest = std::round(constant.value * axis.quantity.steps_per_unit);
        for (const double start : {nearest, nearest + 1}) {
            if (start > axis.quantity.range.low && start <= axis.quantity.range.high)
                axis.starts.push_back(static_cast<int>(start));
        }
        return true;
    }

    void lay_out() {
        std::size_t cells = 1;
        const auto add_dimension = [&cells](std::size_t entries) {
            const Dimension dimension{static_cast<int>(entries), cells};
            cells *= dimension.any() + 1;
            require_room(cells);
            return dimension;
        };
        for (Axis& axis : table_.axes_) {
            std::sort(axis.starts.begin(), axis.starts.end());
            axis.starts.erase(std::unique(axis.starts.begin(), axis.starts.end()), axis.starts.end());
            axis.dimension = add_dimension(axis.starts.size());
            require_room(axis.starts.back());
            for (std::int32_t entry = 0; entry + 1 < axis.dimension.entries; ++entry)
                axis.entries.resize(axis.starts[entry + 1], entry);
            axis.entries.resize(axis.starts.back() + 1, axis.dimension.entries - 1);
        }
        table_.lasts_ = add_dimension(table_.last_.count());
        table_.firsts_ = add_dimension(table_.first_.count());
        table_.cells_.resize(cells);
    }

    /// The entries for the least get the values of the first entries, for now.
    [[nodiscard]] std::optional<Values> given(const Expression& part) {
        const auto spread = [this](const Dimension& dimension, const auto& by_entry, double divisor) {
            Values values(table_.cells_.size());
            for (std::size_t cell = 0; cell < values.size(); ++cell)
                values[cell] = by_entry[dimension.index_in(cell) % dimension.entries] / divisor;
            return values;
        };
        if (const Feature* feature = feature_of(part))
            return spread(feature->is_of_last ? table_.lasts_ : table_.firsts_, feature->values, 1);
        if (!part.is_quantity()) return std::nullopt;
        const Axis& axis = axis_of(part);
        return spread(axis.dimension, axis.starts, axis.quantity.steps_per_unit);
    }

    void fill(const Formula& formula) {
        const GivenValues known = [this](const Expression& part) { return given(part); };
        const Values prices = evaluate_cases(formula.price, table_.cells_.size(), known);
        const Values limits = evaluate_cases(formula.limit, table_.cells_.size(), known);
        const int steps = table_.measure_ ? table_.measure_->steps_per_unit : 1;
        table_.slack_ = Expression::tolerance * steps;
        for (std::size_t cell = 0; cell < prices.size(); ++cell) {
            if (prices[cell] < -Expression::tolerance || std::isnan(prices[cell]) || std::isnan(limits[cell]))
                throw std::domain_error("what it charges or adds up can be negative, and a bound allows no reward");
            if (prices[cell] <= 0) continue;
            const double limit = (formula.is_minimum ? -steps : steps) * limits[cell];
            table_.cells_[cell] = {prices[cell] / steps,
                                   formula.is_strict ? std::ceil(limit - table_.slack_) - 1 : limit};
        }
    }

    void find_trend(Axis& axis) {
        const std::vector<Cell>& cells = table_.cells_;
        axis.trend_by_first.resize(table_.firsts_.any() + 1);
        int saturation = 0;
        for (std::size_t cell = 0; cell < cells.size(); ++cell) {
            const int next = axis.dimension.index_in(cell) + 1;
            if (next >= axis.dimension.entries) continue;
            const Cell& after = cells[cell + axis.dimension.stride];
            const Trend step{!after.is_at_most(cells[cell]), !cells[cell].is_at_most(after)};
            Trend& own = axis.trend_by_first[table_.firsts_.index_in(cell)];
            own = own | step;
            axis.trend = axis.trend | step;
            if (step.any()) saturation = std::max(saturation, axis.starts[next]);
        }
        if (axis.trend.any()) table_.inputs_.push_back({axis.quantity.slot, axis.trend, saturation});
    }

    void describe_amounts() {
        const Interval range = table_.measure_ ? table_.measure_->range : Interval{1, 1};
        const double worst = table_.is_minimum_ ? -range.low : range.high;
        double saturation = 0;
        bool binds = false;
        table_.is_spared_.assign(table_.firsts_.any() + 1, 1);
        for (std::size_t index = 0; index < table_.cells_.size(); ++index) {
            const auto [price, limit] = table_.cells_[index];
            if (worst - limit <= table_.slack_) continue;
            binds = true;
            table_.is_spared_[table_.firsts_.index_in(index)] = 0;
            table_.forbids_ = table_.forbids_ || price == infinity;
            table_.only_forbids_ = table_.only_forbids_ && price == infinity;
            if (price < infinity) table_.largest_ = std::max(table_.largest_, price * (worst - limit));
            saturation = std::max(saturation, table_.is_minimum_ ? 1 - limit : price == infinity ? limit + 2 : worst);
        }
        if (!table_.measure_ || !binds) return;
        table_.inputs_.push_back({table_.measure_->slot,
                                  {.rises = !table_.is_minimum_, .falls = table_.is_minimum_},
                                  static_cast<int>(std::min<double>(saturation, range.high))});
    }

    /// If the slices of a dimension have an order, their lexicographic one is it.
    [[nodiscard]] Ranking rank(const Dimension& dimension) const {
        std::vector<std::vector<Cell>> slices(dimension.any() + 1);
        for (std::size_t cell = 0; cell < table_.cells_.size(); ++cell)
            slices[dimension.index_in(cell)].push_back(table_.cells_[cell]);
        const auto comes_before = [&](int one, int other) {
            return std::ranges::lexicographical_compare(slices[one], slices[other], [](const Cell& a, const Cell& b) {
                return a.price != b.price ? a.price < b.price : a.limit > b.limit;
            });
        };
        std::vector<int> order(dimension.entries);
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(), comes_before);
        Ranking ranking{std::vector<int>(order.size())};
        for (std::size_t i = 1; i < order.size(); ++i) {
            ranking.highest += comes_before(order[i - 1], order[i]) ? 1 : 0;
            ranking.ranks[order[i]] = ranking.highest;
            ranking.is_ordered =
                ranking.is_ordered && std::ranges::equal(slices[order[i - 1]], slices[order[i]], &Cell::is_at_most);
        }
        return ranking;
    }

    void fill_least(const Dimension& dimension) {
        std::vector<Cell>& cells = table_.cells_;
        for (std::size_t cell = 0; cell < cells.size(); ++cell) {
            Cell& least = cells[cell + (dimension.any() - dimension.index_in(cell)) * dimension.stride];
            least = {std::min(least.price, cells[cell].price), std::max(least.limit, cells[cell].limit)};
        }
    }

    ChargeTable& table_;
    const Instance& instance_;
    const Rules& rules_;
    const std::function<Quantity(const Expression&)>& quantity_of_;
    std::vector<Feature> features_;
};

ChargeTable::ChargeTable(const Instance& instance, const Rules& rules, const Formula& formula,
                         const std::function<Quantity(const Expression&)>& quantity_of)
    : first_(instance), last_(instance), is_minimum_(formula.is_minimum) {
    Builder(*this, instance, rules, quantity_of).build(formula);
}

Trend ChargeTable::trend(int slot, int first) const {
    Trend trend;
    if (measure_ && measure_->slot == slot && !spares(first)) trend = {.rises = !is_minimum_, .falls = is_minimum_};
    for (const Axis& axis : axes_) {
        if (axis.quantity.slot == slot) trend = trend | axis.trend_by_first[first];
    }
    return trend;
}

std::optional<int> ChargeTable::steps_per_unit() const {
    std::int64_t common = limits::credit_steps;
    for (const Cell& cell : cells_) {
        const double parts = (cell.price - std::floor(cell.price)) * limits::credit_steps;
        if (std::abs(parts - std::round(parts)) > Expression::tolerance) return std::nullopt;
        common = std::gcd(common, std::llround(parts));
    }
    return limits::credit_steps / common;
}

}  // namespace crewpair
