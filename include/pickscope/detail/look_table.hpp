// The table of options: a row for each field of `Look`, which gives its type and its default. The checks, Python's
// properties, the command's flags, the viewer's Look panel and the shaders' uniforms are all made from these rows.
//
// A reader defines two macros, and includes this file:
//
//   LOOK_OPTION(field, facts)            a setting that only C++ reads
//   LOOK_UNIFORM(type, field, facts)     one that shaders read too, as `look.field`, a float or a uint
//
// `facts` are calls on a `LookRow` (src/view/look_options.cpp). The panel shows the rows in this order.

// clang-format off
LOOK_OPTION(background,
    help("With an alpha of 0 the image is transparent around the scene")
    .label("Background"))

LOOK_OPTION(ground,
    help("The plane under the scene, which is never a hit")
    .choices({"none", "tile", "shadow", "reflection"})
    .label("Ground", {"None", "Tiles", "Shadow", "Reflection"}))

LOOK_OPTION(ground_up,
    help("The ground's normal; unset, the world axis nearest to the camera's up")
    .label("normal")
    .only_if([](const Look& look) { return look.ground != Ground::none; }))

LOOK_UNIFORM(float, occlusion,
    help("The intensity of ambient occlusion; 0 turns it off")
    .at_least(0)
    .label("Occlusion").slider(0, 3))

LOOK_OPTION(occlusion_radius,
    help("How far ambient occlusion reaches, in world units; unset, it follows the scene's size")
    .above(0)
    .label("radius").slider(0, 25)
    .only_if([](const Look& look) { return look.occlusion > 0; }))

LOOK_UNIFORM(float, occlusion_bias,
    help("Only what rises more steeply than this sine occludes")
    .range(0, 1)
    .label("bias").slider(0, 0.9)
    .only_if([](const Look& look) { return look.occlusion > 0; }))

LOOK_UNIFORM(uint, occlusion_samples,
    help("The samples of the hemisphere that each 2x2 pixels share")
    .range(1, 128)
    .label("samples")
    .only_if([](const Look& look) { return look.occlusion > 0; }))

LOOK_UNIFORM(float, eye_dome,
    help("The intensity of eye-dome lighting on thin points and curves; 0 turns it off")
    .at_least(0)
    .label("Eye dome").slider(0, 3))

LOOK_UNIFORM(float, exposure,
    help("Lit surfaces are multiplied by it in linear light")
    .above(0)
    .label("Exposure").logarithmic_slider(0.25, 4))

LOOK_UNIFORM(uint, tone_map,
    help("How light brighter than white is brought into the image")
    .choices({"clip", "soft", "filmic"})
    .label("Tone map", {"Clip", "Soft", "Filmic"}))

LOOK_OPTION(transparency,
    help("Exact depth peeling, or one cheap pass")
    .choices({"peel", "single"})
    .label("Blending", {"Exact", "One pass"}))

LOOK_OPTION(max_layers,
    help("The most layers that are peeled")
    .range(1, 1024)
    .label("layers").slider(1, 64)
    .only_if([](const Look& look) { return look.transparency == Transparency::peel; }))

LOOK_OPTION(samples,
    help("Anti-aliasing: a picture is the mean of so many samples of each pixel")
    .range(1, 256)
    .label("Anti-aliasing").slider(1, 64, "%.0f samples"))

LOOK_OPTION(edge_filter,
    help("Whether a cheap filter smooths the edges of a picture that has one sample")
    .label("Smooth edges while moving"))

LOOK_OPTION(color_bar,
    help("Whether a picture gets a colour bar for the scalars that show")
    .label("Colour bar"))

LOOK_OPTION(light_culling,
    help("Whether a pixel skips the lights that cannot reach it, which changes only the speed")
    .label("Cull lights"))
// clang-format on
