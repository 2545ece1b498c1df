#include "rules/house/house_bounds.hpp"

#include <bit>
#include <limits>

namespace crewpair {
namespace {

/// Each ending has fronts of its own in the backward sweep.
constexpr int most_endings = 4;

Interval unknown(int /*slot*/) {
    return {};
}

bool reads(const Gauge& gauge, int slot) {
    return std::ranges::any_of(gauge.table.inputs(),
                               [slot](const ChargeTable::Input& input) { return input.slot == slot; });
}

/// The first value up to `end` for which `holds` does, if it does for all from there on; otherwise `end`.
template <class Predicate>
int first_where(int end, const Predicate& holds) {
    int begin = 0;
    while (begin < end) {
        const int middle = begin + (end - begin) / 2;
        holds(middle) ? end = middle : begin = middle + 1;
    }
    return end;
}

}  // namespace

HouseBounds::HouseBounds(const Instance& instance, const Rules& rules, const HouseBook& book)
    : instance_(instance),
      rules_(rules),
      tables_(book.tables()),
      fields_(tables_.slot_count()),
      connections_(classify_passages(false)),
      layovers_(classify_passages(true)),
      beginnings_(instance),
      endings_(instance) {
    lay_out_tally();
    classify_ends();
}

int HouseBounds::largest_allowed(Unit unit, int slot, int largest) const {
    const auto is_forbidden = [&](int value) {
        const auto known = [&](int asked) { return Interval{asked == slot ? value : 0}; };
        return std::ranges::any_of(tables_.on(unit), [&](const Gauge& gauge) {
            return gauge.table.least(ChargeTable::any_class, ChargeTable::any_class, known) == forbidden;
        });
    };
    return std::max(0, first_where(largest + 1, is_forbidden) - 1);
}

/// The narrowest go first, as far as there is room. A bound takes the counters that have no field to be unknown.
void HouseBounds::lay_out_tally() {
    std::vector<std::pair<int, const HouseTables::Counter*>> wanted;
    for (const HouseTables::Counter& counter : tables_.counters()) {
        const auto [slot, range, steps] = counter.quantity;
        if (counter.within == Unit::duty && counter.sum == Expression::sum_over(Unit::leg, Expression::number(1))) {
            legs_slot_ = slot;
            continue;
        }
        const int capacity = largest_allowed(counter.within, slot, range.high);
        const auto is_reader = [&](const Gauge& gauge) { return reads(gauge, counter.quantity.slot); };
        const bool prices_duties = std::ranges::any_of(tables_.on(Unit::duty), is_reader);
        if (tables_.influence(slot).trend.rises && (capacity < range.high || prices_duties))
            wanted.emplace_back(capacity, &counter);
    }
    std::sort(wanted.begin(), wanted.end());
    unsigned used = 0;
    for (const auto& [capacity, counter] : wanted) {
        const Field field{used, static_cast<unsigned>(std::bit_width(2U * capacity + 1)), capacity};
        used += field.bits + 1;
        if (used > std::numeric_limits<Tally>::digits) break;
        fields_[counter->quantity.slot] = field;
        capacity_ |= field.of(capacity);
        guards_ |= Tally{1} << (used - 1);
        if (counter->within == Unit::pairing) pairing_wide_ |= ((Tally{1} << field.bits) - 1) << field.shift;
    }
}

HouseBounds::PassageClasses HouseBounds::classify_passages(bool rests) const {
    PassageClasses classes{StepClasses(instance_), StepClasses(instance_)};
    for (const Gauge& gauge : gauges_on(rests)) {
        classes.before.refine(gauge.table.first(), gauge.table.first_ranking().ranks);
        classes.after.refine(gauge.table.last(), gauge.table.last_ranking().ranks);
        classes.is_timed = classes.is_timed || reads(gauge, slot::gap) || reads(gauge, slot::rest);
    }
    return classes;
}

void HouseBounds::classify_ends() {
    std::vector<bool> splits_endings;
    for (const Gauge& gauge : tables_.on(Unit::pairing)) {
        const ChargeTable& table = gauge.table;
        if (reads(gauge, slot::days)) {
            by_days_.push_back(&gauge);
        } else if (table.first_ranking().highest > 0) {
            remainders_.push_back({&gauge});
            beginnings_.refine(table.first(), table.first_ranking().ranks);
            splits_endings.push_back(endings_.count() * (table.last_ranking().highest + 1) <= most_endings);
            if (splits_endings.back()) endings_.refine(table.last(), table.last_ranking().ranks);
        }
    }
    for (std::size_t index = 0; index < remainders_.size(); ++index) {
        const ChargeTable& table = remainders_[index].gauge->table;
        for (int first = 0; first < table.first().count(); ++first) {
            const auto remainder = [&](int last) {
                const double whole = table.least(first, last, unknown);
                return whole == forbidden ? forbidden : whole - table.least(ChargeTable::any_class, last, unknown);
            };
            double least = forbidden;
            for (int last = 0; last < table.last().count(); ++last) least = std::min(least, remainder(last));
            for (int ending = 0; ending < endings_.count(); ++ending) {
                const auto [base, step] = endings_.example(ending);
                remainders_[index].amounts.push_back(splits_endings[index] ? remainder(table.last().of(base, step))
                                                                           : least);
            }
        }
    }
}

Tally HouseBounds::share_of_capacity(double share) const {
    Tally tally = 0;
    for (const Field& field : fields_) tally |= field.of(static_cast<int>(std::min(share, 1.0) * field.capacity));
    return tally;
}

Tally HouseBounds::least_of_each(Tally one, Tally other) const {
    Tally least = 0;
    for (const Field& field : fields_) least |= field.of(std::min(field.in(one), field.in(other)));
    return least;
}

Tally HouseBounds::tally_of(std::span<const int> slots) const {
    Tally tally = 0;
    for (std::size_t slot = slot::first_counter; slot < fields_.size(); ++slot) tally |= fields_[slot].of(slots[slot]);
    return tally;
}

inline void HouseBounds::add(const Gauge& gauge, double amount, const Ledger& ledger, Charge& charge) const {
    if (gauge.sink == Gauge::Sink::counter) {
        charge.tally |= fields_[gauge.target].of(gauge.steps_in(amount));
    } else {
        charge.fee += ledger.book(gauge, amount);
    }
}

Tally HouseBounds::of_leg(BaseId base, Step step) const {
    Charge charge;
    for (const Gauge& gauge : tables_.on(Unit::leg)) {
        if (gauge.sink == Gauge::Sink::counter)
            add(gauge, gauge.table.least(gauge.table.first().of(base, step), 0, unknown), {}, charge);
    }
    return charge.tally;
}

Charge HouseBounds::of_passage(BaseId base, const Passage& passage, const Ledger& ledger) const {
    const int transfers = passage.transfer == nullptr ? 0 : 1;
    const Minutes lost = rules_.briefings() + (passage.transfer == nullptr ? Minutes(0) : passage.transfer->minutes);
    const std::array<Interval, slot::duty_span> known{{passage.gap,
                                                       {passage.gap.low - lost, passage.gap.high - lost},
                                                       passage.aircraft_change,
                                                       {transfers, transfers}}};
    const auto known_of = [&](int slot) { return slot < slot::duty_span ? known[slot] : Interval(); };
    Charge charge;
    for (const Gauge& gauge : gauges_on(passage.rests)) {
        const ChargeTable& table = gauge.table;
        const int first = table.first().of(base, passage.before);
        if (!table.spares(first))
            add(gauge, table.least(first, table.last().of(base, passage.after), known_of), ledger, charge);
    }
    return charge;
}

Charge HouseBounds::of_duty(BaseId base, Step first, Interval span, Interval legs, Tally tally,
                            const Ledger& ledger) const {
    const auto known = [&](int slot) {
        return slot == slot::duty_span ? span : slot == legs_slot_ ? legs : Interval{fields_[slot].in(tally)};
    };
    Charge charge;
    for (const Gauge& gauge : tables_.on(Unit::duty))
        add(gauge, gauge.table.least(gauge.table.first().of(base, first), ChargeTable::any_class, known), ledger,
            charge);
    return charge;
}

Cost HouseBounds::of_end(BaseId base, Step last, const Ledger& ledger) const {
    Cost fee = 0;
    for (const Gauge& gauge : tables_.on(Unit::pairing)) {
        if (!reads(gauge, slot::days))
            fee += ledger.book(gauge,
                               gauge.table.least(ChargeTable::any_class, gauge.table.last().of(base, last), unknown));
    }
    return fee;
}

Cost HouseBounds::of_ends(int beginning, int ending, const Ledger& ledger) const {
    const auto [base, step] = beginnings_.example(beginning);
    Cost fee = 0;
    for (const auto& [gauge, amounts] : remainders_)
        fee += ledger.book(*gauge, amounts[gauge->table.first().of(base, step) * endings_.count() + ending]);
    return fee;
}

Cost HouseBounds::of_days(int days, const Ledger& ledger) const {
    const auto known = [days](int slot) { return slot == slot::days ? Interval{days, days} : Interval(); };
    Cost fee = 0;
    for (const Gauge* gauge : by_days_)
        fee += ledger.book(*gauge, gauge->table.least(ChargeTable::any_class, ChargeTable::any_class, known));
    return fee;
}

std::vector<Minutes> HouseBounds::shortest_gaps(bool rests) const {
    std::vector<Minutes> shortest(instance_.airport_names.size(), times(rests) ? rules_.max_pairing_span : Minutes(0));
    if (!times(rests)) return shortest;
    const StepClasses& classes = before(rests);
    std::vector<Minutes> by_class;
    for (int which = 0; which < classes.count(); ++which) {
        const StepClasses::Example example = classes.example(which);
        by_class.push_back(first_where(rules_.max_pairing_span, [&](Minutes gap) {
            const auto known = [&](int slot) {
                return slot > slot::rest ? Interval()
                                         : Interval{0, gap - (slot == slot::rest ? rules_.briefings() : Minutes(0))};
            };
            return std::ranges::none_of(gauges_on(rests), [&](const Gauge& gauge) {
                const int first = gauge.table.first().of(example.base, example.step);
                return gauge.table.least(first, ChargeTable::any_class, known) == forbidden;
            });
        }));
    }
    for (BaseId base = 0; base < (classes.depends_on_base() ? instance_.base_count() : BaseId(1)); ++base) {
        for (Step step; step.leg() < instance_.leg_count(); ++step.code) {
            Minutes& own = shortest[instance_.legs[step.leg()].destination];
            own = std::min(own, by_class[classes.of(base, step)]);
        }
    }
    return shortest;
}

void HouseBounds::outline(Outline& outline) const {
    if (tables_.empty()) return;
    const Minutes longest = largest_allowed(Unit::duty, slot::duty_span, rules_.max_duty_span);
    outline.longest_duty = std::min(outline.longest_duty, longest - rules_.briefings());
    outline.deadheading_is_safe = outline.deadheading_is_safe && !tables_.sees_roles();
    for (const Unit unit : {Unit::leg, Unit::connection, Unit::duty, Unit::layover, Unit::pairing}) {
        for (const Gauge& gauge : tables_.on(unit)) {
            if (gauge.sink == Gauge::Sink::fee)
                outline.largest_fees += gauge.table.largest_finite_amount() * tables_.most(unit, Unit::pairing);
        }
    }
}

}  // namespace crewpair
