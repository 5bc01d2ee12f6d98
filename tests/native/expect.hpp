#pragma once

#include <atomic>
#include <iostream>
#include <source_location>

inline std::atomic<int> failures{0};

inline void expect(bool holds, std::source_location where = std::source_location::current()) {
  if (!holds && ++failures <= 20) std::cerr << where.file_name() << ':' << where.line() << ": failed\n";
}
