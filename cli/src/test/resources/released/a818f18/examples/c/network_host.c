/* Runs a network of one input and one output on MERIT-z through the C driver.
 * Usage: network_host net.weights input.f32, where the input is raw float32. It prints the output,
 * one value a line; any final softmax is left to the reader of those.
 * The merit_bench calls stand in for a SoC's registers, memory and interrupt. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "merit_bench.h"
#include "merit_driver.h" /* merit generate */
#include "net.h"          /* merit compile MODEL.onnx --name net */

static const uint32_t base = 0x40000000; /* of NET_MEMORY_BYTES that the processor can reach */

static void require(int condition, const char *what, const char *problem) {
  if (!condition) {
    fprintf(stderr, "%s: %s\n", what, problem);
    exit(1);
  }
}

static uint32_t get(void *unused, uint32_t offset) {
  return (void)unused, merit_bench_read_register(offset);
}

static void put(void *unused, uint32_t offset, uint32_t value) {
  (void)unused, merit_bench_write_register(offset, value);
}

static void *read_file(const char *path, size_t bytes) {
  FILE *file = fopen(path, "rb");
  void *data = malloc(bytes + 1);
  require(file && data, path, "cannot read it");
  require(fread(data, 1, bytes + 1, file) == bytes, path, "its size does not suit this network");
  fclose(file);
  return data;
}

static void write_input(const struct merit_port *port, const float *values) {
  for (uint32_t n = 0; n < port->elements; n++) {
    int16_t fixed = (int16_t)fmax(INT16_MIN, fmin(INT16_MAX, rint(values[n] / port->unit)));
    merit_bench_write_memory(base + port->offset + 2 * n, &fixed, sizeof fixed);
  }
}

static void run_layer(const struct merit_device *device, const struct merit_layer *layer) {
  uint32_t addresses[sizeof layer->offsets / sizeof layer->offsets[0]];
  for (size_t n = 0; n < layer->tensors; n++) addresses[n] = base + layer->offsets[n];
  enum merit_result result =
      merit_load(device, layer->image, layer->image_bytes, addresses, layer->tensors);
  if (result == MERIT_OK) result = merit_start(device);
  if (result == MERIT_OK) {
    merit_bench_wait_for_interrupt(UINT32_MAX);
    result = merit_wait(device, 0);
  }
  require(result == MERIT_OK, "a layer", merit_result_text(result));
}

static void print_output(const struct merit_port *port) {
  for (uint32_t n = 0; n < port->elements; n++) {
    int16_t fixed;
    merit_bench_read_memory(base + port->offset + 2 * n, &fixed, sizeof fixed);
    printf("%.9g\n", fixed * port->unit);
  }
}

int main(int argc, char **argv) {
  const struct merit_device device = {get, put, NULL};
  require(argc == 3, "usage", "network_host WEIGHTS INPUT");
  require(NET_INPUTS == 1, "net.h", "this example takes a network of one input");
  void *weights = read_file(argv[1], NET_WEIGHT_BYTES);
  float *input = (float *)read_file(argv[2], net_inputs[0].elements * sizeof(float));

  merit_bench_open("ddr3", 1);
  merit_bench_write_memory(base, weights, NET_WEIGHT_BYTES);
  write_input(&net_inputs[0], input);
  for (const struct merit_layer *layer = net_layers; layer->image; layer++) {
    run_layer(&device, layer);
  }
  print_output(&net_outputs[0]);
  merit_bench_close();
  free(weights);
  free(input);
  return 0;
}
