/* Runs a network of one input and one output on MERIT-z through the C driver.
 * Usage: network_host net.weights input.f32, where the input is raw float32. It prints the output,
 * one value a line; any final softmax is left to the reader of those.
 * The merit_bench calls stand in for a SoC's registers, cache and interrupt. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "merit_bench.h"
#include "merit_driver.h" /* merit generate */
#include "net.h"          /* merit compile MODEL.onnx --name net */

/* The network's memory, as the processor sees it on its bus and as this program sees it in its
 * cache. Only the hooks bring the two in step. */
static const struct merit_network network = {0x40000000, NET_MEMORY_BYTES, NET_LIST_OFFSET,
                                             NET_WEIGHT_BYTES};
static uint8_t memory[NET_MEMORY_BYTES];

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

static void clean(void *unused, uint64_t address, uint64_t bytes) {
  (void)unused, merit_bench_write_memory(address, &memory[address - network.base], (size_t)bytes);
}

static void invalidate(void *unused, uint64_t address, uint64_t bytes) {
  (void)unused, merit_bench_read_memory(address, &memory[address - network.base], (size_t)bytes);
}

static void idle(void *unused) { (void)unused, merit_bench_wait_for_interrupt(UINT32_MAX); }

static void read_file(const char *path, void *data, size_t bytes) {
  FILE *file = fopen(path, "rb");
  require(file && data, path, "cannot read it");
  require(fread(data, 1, bytes, file) == bytes && fgetc(file) == EOF, path,
          "its size does not suit this network");
  fclose(file);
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
    memcpy(&memory[port->offset + port->bytes * at], &code, port->bytes);
  }
}

static void print_output(const struct merit_native_port *port) {
  for (uint32_t n = 0; n < port->elements; n++) {
    uint32_t at = place(port, n), c = channel(port, at), bits = 0;
    memcpy(&bits, &memory[port->offset + port->bytes * at], port->bytes);
    double code = bits > (uint32_t)port->max ? bits + 2.0 * port->min : bits;
    printf("%.9g\n", (float)((code - port->zeros[c]) * port->scales[c]));
  }
}

int main(int argc, char **argv) {
  const struct merit_device device = {get, put, NULL};
  const struct merit_hooks hooks = {clean, invalidate, NULL, idle, NULL};
  require(argc == 3, "usage", "network_host WEIGHTS INPUT");
  require(NET_INPUTS == 1, "net.h", "this example takes a network of one input");
  size_t input_bytes = net_inputs[0].elements * sizeof(float);
  float *input = (float *)malloc(input_bytes);
  read_file(argv[1], memory, NET_WEIGHT_BYTES);
  read_file(argv[2], input, input_bytes);
  merit_bench_open("ddr3", 1);

  /* Once: the weights and the command list. */
  memcpy(&memory[NET_LIST_OFFSET], net_list, NET_LIST_BYTES);
  clean(NULL, network.base, NET_WEIGHT_BYTES);

  /* For each input: one start command, and one interrupt. */
  write_input(&net_native_inputs[0], input);
  enum merit_result result = merit_run_network(&device, &hooks, &network, 1);
  const char *kernel = net_list_kernels[merit_kernels_done(&device)];
  require(result == MERIT_OK, kernel ? kernel : "the list", merit_result_text(result));
  print_output(&net_native_outputs[0]);

  merit_bench_close();
  free(input);
  return 0;
}
