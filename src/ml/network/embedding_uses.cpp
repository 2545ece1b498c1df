#include "ml/network/embedding_uses.hpp"

#include <numeric>
#include <vector>

namespace crewpair {

EmbeddingUses::EmbeddingUses(Backend& backend, int table_rows, int most_names)
    : first_use(backend, table_rows + 1), offsets(backend, most_names) {}

void EmbeddingUses::list(std::span<const std::int32_t> names, const kernel::Embed& embed) {
    std::vector<std::int32_t> next_use(first_use.size());
    for (const std::int32_t row : names) ++next_use[row + 1];
    std::partial_sum(next_use.begin(), next_use.end(), next_use.begin());
    first_use.upload(next_use);
    std::vector<std::int32_t> by_row(names.size());
    for (int name = 0; name < std::ssize(names); ++name) by_row[next_use[names[name]]++] = embed.offset_of(name);
    offsets.upload(by_row);
}

}  // namespace crewpair
