#include <fmt/format.h>

#include <unordered_map>

#include "api/translation.hpp"
#include "api/turn.hpp"
#include "platform/threads.hpp"
#include "run/row_names.hpp"
#include "run/staff/staff.hpp"

namespace crewpair::api {
namespace {

/// The master of a whole instance, as its users see it.
struct NamedRows {
    explicit NamedRows(const Instance& instance)
        : master(instance, Scope::whole(instance), {}), form(master), names(names_of_rows(instance, form)) {}

    [[nodiscard]] Duals duals_from(const std::map<std::string, double>& given) const {
        // Solvers leave so much on the wrong side.
        constexpr double sign_tolerance = 1e-6;
        // Sums of larger ones lose the digits that exact pricing needs.
        constexpr double largest = 1e12;
        std::unordered_map<std::string_view, std::size_t> places;
        for (const std::string& name : names) places.emplace(name, places.size());
        std::vector<double> values(names.size());
        for (const auto& [name, dual] : given) {
            const auto place = places.find(name);
            if (place == places.end()) throw Error(fmt::format("the duals: there is no row '{}'", name));
            const bool is_limit = form.rows()[place->second].leg == no_leg;
            if (!(std::abs(dual) <= largest))
                throw Error(fmt::format("the dual of '{}' must be a number within {} of zero", name, largest));
            if (is_limit && dual > sign_tolerance)
                throw Error(fmt::format("the dual of '{}' must be zero or less, as that row is an upper limit", name));
            values[place->second] = is_limit ? std::min(dual, 0.0) : dual;
        }
        return form.duals_from(values);
    }

    MasterProblem master;
    IntegerForm form;
    std::vector<std::string> names;
};

}  // namespace

std::vector<Row> Problem::rows() const {
    const NamedRows named(data_->loaded.instance);
    std::vector<Row> rows;
    for (const IntegerForm::Row& row : named.form.rows())
        rows.push_back({named.names[rows.size()], row.leg != no_leg, row.limit, row.price});
    return rows;
}

std::vector<Column> Problem::price(const std::map<std::string, double>& duals, const PriceSettings& settings) const {
    if (settings.threads < 0 || settings.threads > most_threads)
        throw Error(fmt::format("the threads must be from 0 to {}", most_threads));
    const Instance& instance = data_->loaded.instance;
    const NamedRows named(instance);
    const Duals prices = named.duals_from(duals);

    const Turn turn(settings.stop);
    const Stopwatch clock;
    Staff staff(OneProcess(), instance, settings.threads, clock);
    PricingResult found;
    for (const PricingLevel level : {PricingLevel::careful, PricingLevel::exact}) {
        if (!found.columns.empty() || (settings.exact && level != PricingLevel::exact)) continue;
        PricingSettings how;
        how.level = level;
        found = staff.workforce().price({named.master.scope, prices, how}, Deadline());
        turn.throw_if_stopped();
        if (level == PricingLevel::exact && !found.shortfalls)
            throw Error("exact pricing did not finish at these duals");
    }

    std::vector<Column> columns;
    for (const crewpair::Column& column : found.columns) {
        Column& shown = columns.emplace_back(Column{from_written(write_out(instance, {column.pairing})).front(),
                                                    column.cost, prices.reduced_cost(column)});
        shown.pairing.name.clear();
        for (const auto& [row, entry] : named.form.entries_of(column)) shown.entries.emplace(named.names[row], entry);
    }
    std::ranges::stable_sort(columns, {}, &Column::reduced_cost);
    return columns;
}

}  // namespace crewpair::api
