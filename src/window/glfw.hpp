/// GLFW without OpenGL's header. It declares its Vulkan functions only if Vulkan's types come first.
#pragma once

#include <volk.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
