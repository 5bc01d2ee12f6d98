/* Prints the batch size, the threads and the best seconds per plane of rcs_forces with the tangent. */
#include <math.h>
#include <rcsection/rcsection.h>
#include <stdio.h>
#include <time.h>

enum { cases = 200000 };
static double planes[3 * cases], forces[3 * cases], tangents[9 * cases];

static double now(void) {
  struct timespec time;
  timespec_get(&time, TIME_UTC);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(void) {
  const rcs_spec parts[] = {{RCS_RECTANGLE, (const double[]){0, 0, 400, 600}, 4},
                            {RCS_PARABOLA_RECTANGLE, (const double[]){20, 0.002, 0.0035, 2, INFINITY}, 5},
                            {RCS_PERIMETER, (const double[]){0, 0, 400, 600, 50, 4, 4}, 7},
                            {RCS_ELASTIC_PLASTIC, (const double[]){500 / 1.15, 200e3, INFINITY, 0}, 4}};
  rcs_builder* builder = NULL;
  rcs_section* section = NULL;
  if (rcs_builder_new(&builder) || rcs_add_region(builder, &parts[0], &parts[1], NULL, 0) ||
      rcs_add_steel(builder, &parts[2], &parts[3], 314.16, 0, 0) || rcs_set_deduct(builder, 0) ||
      rcs_section_new(builder, &section)) {
    return 1;
  }
  for (size_t i = 0; i < 3 * (size_t)cases; ++i) planes[i] = ((double)(i * 7919 % 1000) - 500) * (i % 3 ? 1e-8 : 3e-6);
  const size_t runs[][2] = {{1, 1}, {20, 1}, {cases, 1}, {cases, 2}};
  for (size_t run = 0; run < 4; ++run) {
    double best = INFINITY;
    for (int round = 0; round < 9; ++round) {
      const double start = now();
      for (size_t i = 0; i < cases; i += runs[run][0]) {
        if (rcs_forces(section, runs[run][0], planes + 3 * i, forces + 3 * i, tangents + 9 * i, (uint32_t)runs[run][1]))
          return 1;
      }
      const double spent = now() - start;
      best = spent < best ? spent : best;
    }
    printf("%zu %zu %g\n", runs[run][0], runs[run][1], best / cases);
  }
  rcs_section_free(section);
  rcs_builder_free(builder);
  return 0;
}
