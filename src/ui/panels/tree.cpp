/// The tree of groups and structures. It is flattened when the scene changes, and only the rows in sight are drawn.
#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

/// A structure or a group.
struct Row {
    int depth = 0;
    bool above_shown = true;
    std::optional<Structure> structure;
    std::optional<Group> group;
    bool open = false;
};

bool contains(const std::string& name, std::string_view part) {
    const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
    return !std::ranges::search(name, part, {}, lower, lower).empty();
}

/// A dark colour is lifted, so that it shows on the panel.
ImU32 icon_color(const Color& color) {
    const float lift = std::max(0.6F - std::max({color.r, color.g, color.b}), 0.0F);
    return ui::packed({color.r + lift, color.g + lift, color.b + lift, 1});
}

void show_with_groups(Structure structure) {
    structure.set_visible(true);
    for (auto group = structure.parent(); group; group = group->parent()) group->set_visible(true);
}

void show_all(const Scene& scene, bool visible) {
    for (Structure& structure : scene.structures()) structure.set_visible(visible);
    for (Group& group : scene.groups()) group.set_visible(true);
}

void structure_menu(Context& context, Structure structure) {
    if (!ImGui::BeginPopupContextItem("Menu")) return;
    if (ui::item("Frame it", false)) context.frame(structure.bounds());
    if (ui::item("Show only this", false)) {
        show_all(context.scene, false);
        show_with_groups(structure);
    }
    if (ui::item("Show everything", false)) show_all(context.scene, true);
    ImGui::Separator();
    if (ui::item("Export as PLY", false)) {
        context.save("structure", ".ply", [&](const auto& path) { structure.export_ply(path); });
    }
    if (ui::item("Remove from the scene", false)) structure.remove();
    ImGui::EndPopup();
}

class Tree {
public:
    void operator()(Context& context) {
        ImGui::SetNextItemWidth(-FLT_MIN);
        if (ImGui::InputTextWithHint("##Filter", "Filter by name", filter_.data(), filter_.size())) revision_.reset();
        ui::mark("Filter");
        if (const std::uint64_t revision = context.scene.revision(); revision != revision_) {
            flatten(context.scene);
            revision_ = revision;
        }
        if (rows_.empty()) return ui::dim(filter_[0] != 0 ? "No name has that in it." : "Nothing is loaded.");

        const float height = ImGui::GetFrameHeight();
        const float most = std::max(std::floor(0.28F * ImGui::GetIO().DisplaySize.y / height), 3.0F) + 0.5F;
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
        if (ImGui::BeginChild("Rows", {0, height * std::min(static_cast<float>(rows_.size()), most)}))
            draw_rows(context);
        ImGui::EndChild();
        ImGui::PopStyleVar();
    }

private:
    /// With a filter, it keeps what matches, the groups above that, and all that is in a group that matches.
    void flatten(const Scene& scene) {
        const std::string_view filter = filter_.data();
        std::vector<std::pair<Row, bool>> pending;  // With whether a group above it matches.
        const auto push = [&](const std::vector<Group>& groups, const std::vector<Structure>& structures,
                              const Row& like, bool matched) {
            for (auto i = structures.size(); i-- > 0;)
                pending.emplace_back(Row{like.depth, like.above_shown, structures[i]}, matched);
            for (auto i = groups.size(); i-- > 0;)
                pending.emplace_back(Row{like.depth, like.above_shown, {}, groups[i]}, matched);
        };
        std::vector<Group> groups = scene.groups();
        std::vector<Structure> structures = scene.structures();
        const auto is_member = [](const auto& handle) { return handle.parent().has_value(); };
        std::erase_if(groups, is_member);
        std::erase_if(structures, is_member);
        push(groups, structures, {}, filter.empty());

        rows_.clear();
        std::size_t kept = 0;  // The rows after these are groups in which nothing has matched yet.
        while (!pending.empty()) {
            auto [row, matched] = std::move(pending.back());
            pending.pop_back();
            while (rows_.size() > kept && rows_.back().depth >= row.depth) rows_.pop_back();
            matched = matched || contains(row.group ? row.group->name() : row.structure->name(), filter);
            if (row.group) {
                constexpr std::size_t most_open_at_first = 12;
                // A group with no structure, such as a skeleton, would only push the others out of sight.
                const std::size_t members = row.group->member_count();
                const bool open_at_first = members > 0 && members <= most_open_at_first;
                row.open = !filter.empty() || open_at_first != flipped_.contains(row.group->name());
                const Row member{row.depth + 1, row.above_shown && row.group->visible()};
                if (row.open) push(row.group->groups(), row.group->structures(), member, matched);
            }
            if (matched || row.group) rows_.push_back(std::move(row));
            if (matched) kept = rows_.size();
        }
        rows_.resize(kept);
    }

    void draw_rows(Context& context) {
        const float height = ImGui::GetFrameHeight();
        const auto first = static_cast<std::size_t>(std::max(ImGui::GetScrollY() / height, 0.0F));
        const auto count = static_cast<std::size_t>(ImGui::GetWindowHeight() / height) + 2;
        for (std::size_t i = first; i < std::min(first + count, rows_.size()); ++i) {
            ImGui::SetCursorPos({0, height * static_cast<float>(i)});
            ImGui::PushID(static_cast<int>(i));
            guarded(context, [&] { draw_row(context, rows_[i]); });
            ImGui::PopID();
        }
        ImGui::SetCursorPos({0, height * static_cast<float>(rows_.size())});
        ImGui::Dummy({0, 0});  // The rows that were not drawn count toward the height that scrolls.
    }

    void draw_row(Context& context, Row& row) {
        const std::string name = row.group ? row.group->name() : row.structure->name();
        const bool visible = row.group ? row.group->visible() : row.structure->visible();
        const float height = ImGui::GetFrameHeight();
        const ImVec2 at = ImGui::GetCursorScreenPos();
        const float right = at.x + std::max(ImGui::GetContentRegionAvail().x, 2 * height);
        ImGui::SetCursorScreenPos({right - height, at.y});
        if (const auto show = ui::eye(name, visible, row.above_shown)) {
            row.group ? row.group->set_visible(*show) : row.structure->set_visible(*show);
        }
        ImGui::SetCursorScreenPos(at);
        const bool pressed = ImGui::InvisibleButton("Row", {right - height - at.x, height});
        ui::mark(name);
        const bool chosen = row.structure && row.structure == context.structure;
        if (chosen || ImGui::IsItemHovered()) {
            ImGui::GetWindowDrawList()->AddRectFilled(at, {right - height, at.y + height},
                                                      chosen ? ui::faded(ui::accent, 0.35F) : ui::field, px(4));
        }

        const float x = std::round(at.x + px(12 + 14 * std::min(row.depth, 8)));
        const float y = at.y + ImGui::GetStyle().FramePadding.y;
        const std::size_t count =
            row.group ? row.group->member_count() : row.structure->count(row.structure->elements()[0]);
        const float end = ui::note_at(right - height - px(6), y, ui::brief(count)) - px(6);
        ui::text_at({std::round(x + px(13)), y}, end, name,
                    visible && row.above_shown ? ui::bright : ui::faded(ui::muted, 0.7F));
        if (row.group) {
            ui::draw_icon(row.open ? Icon::unfolded : Icon::folded, {x, at.y + height / 2}, ui::muted);
            if (pressed && flipped_.erase(name) == 0) flipped_.insert(name);
            if (pressed) revision_.reset();
            return;
        }
        const StructureKind kind = row.structure->kind();
        ui::draw_icon(kind == StructureKind::cloud    ? Icon::cloud
                      : kind == StructureKind::curves ? Icon::curves
                      : kind == StructureKind::camera ? Icon::camera
                      : kind != StructureKind::mesh   ? Icon::cube
                                                      : Icon::mesh,
                      {x, at.y + height / 2}, icon_color(row.structure->color()));
        if (pressed) context.focus(*row.structure);
        if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))
            context.frame(row.structure->bounds());
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(6)});
        structure_menu(context, *row.structure);
        ImGui::PopStyleVar();
    }

    std::array<char, 128> filter_{};
    std::optional<std::uint64_t> revision_;
    std::vector<Row> rows_;
    std::set<std::string> flipped_;  ///< The groups that the user has folded or unfolded.
};

}  // namespace

Section tree_section() { return {"Scene", Tree()}; }

}  // namespace pickscope::ui
