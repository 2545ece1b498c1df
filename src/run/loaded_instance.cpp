#include "run/loaded_instance.hpp"

#include "io/text/read_log.hpp"

namespace crewpair {

LoadedInstance LoadedInstance::read(const InstanceSource& source) {
    const ReadLog log;
    LoadedInstance loaded;
    loaded.instance = read_instance(source, &loaded.summary);
    loaded.checksums = log.checksums();
    return loaded;
}

}  // namespace crewpair
