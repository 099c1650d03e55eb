// Looks arrays up, and frees them. The store holds only weak pointers, so an array lives as long as its users do.
#include "render/gpu_scene/store.hpp"

namespace pickscope::render {

Resident::~Resident() {
    if (!store_) return;
    const std::lock_guard lock(store_->mutex_);
    pool_->release(range_);
    const auto entry = store_->residents_.find(key_);
    if (entry != store_->residents_.end() && entry->second.expired()) store_->residents_.erase(entry);
}

ResidentPtr Store::get(const Recipe& recipe, const std::function<Pool::Fill()>& prepare) {
    const Resident::Key key{recipe.sources[0].get(), recipe.sources[1].get(), recipe.name, recipe.settings};
    auto resident = std::make_shared<Resident>();
    const std::lock_guard lock(mutex_);
    std::weak_ptr<const Resident>& entry = residents_[key];
    if (ResidentPtr found = entry.lock()) return found;

    resident->pool_ = recipe.geometry ? &geometry_ : &data_;
    resident->range_ = resident->pool_->add(recipe.count, recipe.item_bytes, prepare());
    resident->key_ = key;
    resident->sources_ = recipe.sources;
    resident->store_ = shared_from_this();
    entry = resident;
    return resident;
}

bool Store::is_crowded() const {
    const std::lock_guard lock(mutex_);
    return std::max(geometry_.share_used(), data_.share_used()) > 0.75;
}

Store::Flushed Store::flush() {
    const std::lock_guard lock(mutex_);
    return {geometry_.flush(), data_.flush() + images_.flush()};
}

}  // namespace pickscope::render
