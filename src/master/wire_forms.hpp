#pragma once

#include "decomposition/pricer.hpp"
#include "master/complementary_part.hpp"
#include "master/proof.hpp"
#include "teamwork/wire.hpp"

// How the master's types and those of pricing go into letters; see teamwork/wire.hpp.
namespace crewpair {

template <class Archive>
void serialize(Archive& archive, Pairing& pairing) {
    auto& [base, steps] = pairing;
    archive(base, steps);
}

template <class Archive>
void serialize(Archive& archive, Column& column) {
    auto& [pairing, cost, credit, quotas] = column;
    archive(pairing, cost, credit, quotas);
}

template <class Archive>
void serialize(Archive& archive, Scope& scope) {
    auto& [states, credit_room, credit_need, quota_room, under_way, forced_next, cuts] = scope;
    archive(states, credit_room, credit_need, quota_room, under_way, forced_next, cuts);
}

template <class Archive>
void serialize(Archive& archive, Duals& duals) {
    auto& [legs, bases, quotas, attraction] = duals;
    archive(legs, bases, quotas, attraction);
}

template <class Archive>
void serialize(Archive& archive, Sampling& sampling) {
    auto& [sweeps, base_shares, allowance, searches_forward, least_tasks] = sampling;
    archive(sweeps, base_shares, allowance, searches_forward, least_tasks);
}

template <class Archive>
void serialize(Archive& archive, PricingSettings& settings) {
    auto& [level, columns_per_row, days_per_task, seed, deadheads, sampling, costs, dual_reduction_limit,
           labels_per_leg, relief, cluster_next, max_incompatibility, listing_limit] = settings;
    archive(level, columns_per_row, days_per_task, seed, deadheads, sampling, costs, dual_reduction_limit,
            labels_per_leg, relief, cluster_next, max_incompatibility, listing_limit);
}

template <class Archive>
void serialize(Archive& archive, PricingResult& result) {
    auto& [columns, shortfalls, dual_reductions, labels, copies] = result;
    archive(columns, shortfalls, dual_reductions, labels, copies);
}

template <class Archive>
void serialize(Archive& archive, ComplementaryPart& part) {
    auto& [rows, costs, entries, ends, threshold, most] = part;
    archive(rows, costs, entries, ends, threshold, most);
}

template <class Archive>
void serialize(Archive& archive, ComplementaryAnswer& answer) {
    auto& [solutions, least, duals, solved] = answer;
    archive(solutions, least, duals, solved);
}

template <class Archive>
void serialize(Archive& archive, Proof& proof) {
    auto& [prices, cuts, shortfalls, uncoverable, bound] = proof;
    archive(prices, cuts, shortfalls, uncoverable, bound);
}

}  // namespace crewpair
