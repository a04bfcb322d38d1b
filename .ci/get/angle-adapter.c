// Stands in front of ANGLE's EGL, which lists no devices, and offers SwiftShader as the only one.
// What is not defined here, the linker finds in ANGLE.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define EGL_NONE 0x3038
#define EGL_EXTENSIONS 0x3055
#define EGL_CONTEXT_MAJOR_VERSION 0x3098
#define EGL_CONTEXT_MINOR_VERSION 0x30FB
#define EGL_CONTEXT_OPENGL_BACKWARDS_COMPATIBLE_ANGLE 0x3483
#define EGL_PLATFORM_ANGLE_ANGLE 0x3202
#define EGL_PLATFORM_ANGLE_TYPE_ANGLE 0x3203
#define EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE 0x3450
#define EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE 0x3209
#define EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE 0x3487
#define EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE 0x348F
#define EGL_PLATFORM_SURFACELESS_MESA 0x31DD

#define REAL(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

static char the_device;

unsigned eglQueryDevicesEXT(int room, void **devices, int *found) {
    if (devices != NULL && room >= 1) *devices = &the_device;
    *found = 1;
    return 1;
}

const char *eglQueryDeviceStringEXT(void *device, int what) { return ""; }

const char *eglQueryString(void *display, int what) {
    int asks_for_client_extensions = display == NULL && what == EGL_EXTENSIONS;
    return asks_for_client_extensions
               ? "EGL_EXT_device_base EGL_EXT_platform_device EGL_EXT_platform_base EGL_EXT_client_extensions"
               : REAL(eglQueryString)(display, what);
}

void *eglGetPlatformDisplay(unsigned platform, void *device, const intptr_t *ignored) {
    static const intptr_t swiftshader[] = {
        EGL_PLATFORM_ANGLE_TYPE_ANGLE, EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE,
        EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE, EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE,
        EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE, EGL_PLATFORM_SURFACELESS_MESA,
        EGL_NONE,
    };
    return REAL(eglGetPlatformDisplay)(EGL_PLATFORM_ANGLE_ANGLE, NULL, swiftshader);
}

void *eglGetPlatformDisplayEXT(unsigned platform, void *device, const int *ignored) {
    return eglGetPlatformDisplay(platform, device, NULL);
}

// Gives exactly the version in LAYOUT_ES_VERSION. Of an attribute that is named twice, the last counts.
void *eglCreateContext(void *display, void *config, void *shared, const int *asked) {
    const char *version = getenv("LAYOUT_ES_VERSION");
    int major, minor, len = 0;
    if (version == NULL || sscanf(version, "%d.%d", &major, &minor) != 2)
        return REAL(eglCreateContext)(display, config, shared, asked);
    while (asked[len] != EGL_NONE) len += 2;
    const int exact[] = {
        EGL_CONTEXT_MAJOR_VERSION, major,
        EGL_CONTEXT_MINOR_VERSION, minor,
        EGL_CONTEXT_OPENGL_BACKWARDS_COMPATIBLE_ANGLE, 0,
        EGL_NONE,
    };
    int total = len + sizeof exact / sizeof *exact, attributes[total];
    for (int at = 0; at < total; at++) attributes[at] = at < len ? asked[at] : exact[at - len];
    return REAL(eglCreateContext)(display, config, shared, attributes);
}
