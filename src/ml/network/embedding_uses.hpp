#pragma once

#include <cstdint>
#include <span>

#include "ml/network/backend.hpp"

namespace crewpair {

/// Where a batch uses each row of an embedding table.
struct EmbeddingUses {
    EmbeddingUses(Backend& backend, int table_rows, int most_names);

    /// `names` is the host's copy of those that `embed` looks up.
    void list(std::span<const std::int32_t> names, const kernel::Embed& embed);

    /// For each row, and for the end of the last: where its uses begin in `offsets`.
    Buffer<std::int32_t> first_use;
    /// Into the output of the embedding. Those of one row rise.
    Buffer<std::int32_t> offsets;
};

}  // namespace crewpair
