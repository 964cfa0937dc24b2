/* Marks what the shared library exports. */
#pragma once

#define HEDGE_API __attribute__((visibility("default")))
