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

/* Where element n of the model's row-major tensor lies in the port. */
static uint32_t place(const struct merit_native_port *port, uint32_t n) {
  uint32_t pitch = port->last_pitch, length = port->last_length;
  return (n / pitch / length * pitch + n % pitch) * length + n / pitch % length;
}

static uint32_t channel(const struct merit_native_port *port, uint32_t at) {
  return at / port->channel_pitch % port->channels;
}

/* This and print_output take the host to be little-endian, as the processor is. */
static void write_input(const struct merit_native_port *port, const float *values) {
  for (uint32_t n = 0; n < port->elements; n++) {
    uint32_t at = place(port, n), c = channel(port, at);
    double steps = rint((float)(values[n] / port->scales[c])) + port->zeros[c];
    int32_t code = (int32_t)fmax(port->min, fmin(port->max, steps));
    merit_bench_write_memory(base + port->offset + port->bytes * at, &code, port->bytes);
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

static void print_output(const struct merit_native_port *port) {
  for (uint32_t n = 0; n < port->elements; n++) {
    uint32_t at = place(port, n), c = channel(port, at), bits = 0;
    merit_bench_read_memory(base + port->offset + port->bytes * at, &bits, port->bytes);
    double code = bits > (uint32_t)port->max ? bits + 2.0 * port->min : bits;
    printf("%.9g\n", (float)((code - port->zeros[c]) * port->scales[c]));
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
  write_input(&net_native_inputs[0], input);
  const struct merit_layer *first = &net_layers[NET_FIRST_NATIVE_LAYER];
  for (const struct merit_layer *layer = first; layer != first + NET_NATIVE_LAYERS; layer++) {
    run_layer(&device, layer);
  }
  print_output(&net_native_outputs[0]);
  merit_bench_close();
  free(weights);
  free(input);
  return 0;
}
