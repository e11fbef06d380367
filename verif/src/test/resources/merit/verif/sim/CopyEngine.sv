// A test fixture with the top module's ports. It copies bursts through four slots, one for each
// AXI id, and breaks one bus rule on request. CopyEngine.java names the registers and the faults.
module CopyEngine #(parameter W = `BUS_BITS) (
    input logic aclk, aresetn,
    output logic irq,
    output logic [1:0] m_axi_arid, m_axi_awid, m_axi_arburst, m_axi_awburst,
    output logic [31:0] m_axi_araddr, m_axi_awaddr,
    output logic [7:0] m_axi_arlen, m_axi_awlen,
    output logic [2:0] m_axi_arsize, m_axi_awsize, m_axi_arprot, m_axi_awprot,
    output logic [3:0] m_axi_arcache, m_axi_awcache,
    output logic m_axi_arlock, m_axi_awlock,
    output logic m_axi_arvalid, m_axi_awvalid, m_axi_wvalid, m_axi_wlast,
    output logic m_axi_rready, m_axi_bready,
    output logic [W-1:0] m_axi_wdata,
    output logic [W/8-1:0] m_axi_wstrb,
    input logic m_axi_arready, m_axi_awready, m_axi_wready, m_axi_rvalid, m_axi_rlast, m_axi_bvalid,
    input logic [1:0] m_axi_rid, m_axi_bid, m_axi_rresp, m_axi_bresp,
    input logic [W-1:0] m_axi_rdata,
    input logic [11:0] s_axi_awaddr, s_axi_araddr,
    input logic [31:0] s_axi_wdata,
    input logic [3:0] s_axi_wstrb,
    input logic s_axi_awvalid, s_axi_wvalid, s_axi_bready, s_axi_arvalid, s_axi_rready,
    output logic s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_arready, s_axi_rvalid,
    output logic [1:0] s_axi_bresp, s_axi_rresp,
    output logic [31:0] s_axi_rdata
);
  typedef enum logic [31:0] {
    NONE, AR_DROPS, AR_CHANGES, AW_DROPS, AW_CHANGES, W_DROPS, W_CHANGES, NO_WLAST, EARLY_WLAST,
    WRAP_BURST, NARROW_BURST, EARLY_IRQ, VALID_IN_RESET, THROUGH_PATH, POISON, NEVER_READY,
    W_WAITS_FOR_AW, AW_WAITS_FOR_W, STRAY_B, STRAY_R, R_CHANGES, B_DROPS, EXOKAY, DEAF, B_IN_RESET,
    EXCLUSIVE, RESERVED_CACHE, PRIVILEGED
  } fault_t;

  logic [31:0] settings[8];
  wire [31:0] source = settings[0], target = settings[1], bursts = settings[2], beats = settings[3];
  wire [31:0] skipped = settings[4], read_only = settings[5];
  logic [31:0] fault = NONE;

  logic busy, odd, in_reset;
  logic [31:0] asked, addressed, written, finished, errors, interleaved, cycles;
  logic [3:0] used, to_address, to_write, w_beat, fill[4];
  logic [1:0] last_id;
  logic mid_burst;
  logic [W-1:0] buffer[4][16];
  wire r_fire = m_axi_rvalid && m_axi_rready, w_fire = m_axi_wvalid && m_axi_wready;
  wire b_fire = m_axi_bvalid && m_axi_bready, last_beat = w_beat == 4'(beats - 1);

  function automatic logic blinks(fault_t which);
    return fault == which && odd;
  endfunction

  assign m_axi_arvalid = busy && asked != bursts && !used[asked[1:0]] && !blinks(AR_DROPS)
      || in_reset && fault == VALID_IN_RESET;
  assign m_axi_arid = asked[1:0];
  assign m_axi_araddr = source + (asked + 32'(blinks(AR_CHANGES))) * beats * (W / 8);
  assign m_axi_awvalid = to_address[addressed[1:0]] && !blinks(AW_DROPS)
      && (fault != AW_WAITS_FOR_W || written != addressed);
  assign m_axi_awid = addressed[1:0];
  assign m_axi_awaddr = target + (addressed + 32'(blinks(AW_CHANGES))) * beats * (W / 8);
  assign {m_axi_arlen, m_axi_awlen} = {2{8'(beats - 1)}};
  assign {m_axi_arsize, m_axi_awsize} = {2{3'($clog2(W / 8)) - 3'(fault == NARROW_BURST)}};
  assign {m_axi_arburst, m_axi_awburst} = {2{fault == WRAP_BURST ? 2'd2 : 2'd1}};
  assign {m_axi_arlock, m_axi_awlock} = {1'b0, fault == EXCLUSIVE};
  assign {m_axi_arcache, m_axi_awcache} = {2{fault == RESERVED_CACHE ? 4'b1100 : 4'b0011}};
  assign {m_axi_arprot, m_axi_awprot} = {2{3'(fault == PRIVILEGED)}};
  assign m_axi_wvalid = to_write[written[1:0]] && !blinks(W_DROPS)
      && (fault != W_WAITS_FOR_AW || written != addressed);
  assign m_axi_wdata = buffer[written[1:0]][w_beat] ^ {blinks(W_CHANGES), (W - 1)'(0)};
  assign m_axi_wstrb = {W / 8{1'b1}} >> skipped;
  assign m_axi_wlast = last_beat && fault != NO_WLAST || fault == EARLY_WLAST;
  assign m_axi_rready = fault == THROUGH_PATH ? m_axi_rvalid : fault != NEVER_READY;
  assign m_axi_bready = odd;

  logic [31:0] beats_read, beats_written, unreset, unused;
  Tau reader (aclk, aresetn, r_fire, 1'b0, beats_read, unreset);
  Tau writer (aclk, aresetn, w_fire, fault == POISON, beats_written, unused);

  logic has_address, has_data, b_waiting, r_waiting;
  logic [11:0] address;
  logic [31:0] data, answer;
  logic [3:0] strobes;
  wire commit = has_address && has_data && !b_waiting;
  assign s_axi_awready = !has_address;
  assign s_axi_wready = !has_data;
  assign s_axi_arready = !r_waiting && fault != DEAF;
  assign s_axi_bvalid = b_waiting && !blinks(B_DROPS) || busy && fault == STRAY_B
      || in_reset && fault == B_IN_RESET;
  assign s_axi_rvalid = r_waiting || busy && fault == STRAY_R;
  assign s_axi_rdata = answer ^ 32'(blinks(R_CHANGES));

  always @(posedge aclk) begin
    in_reset <= !aresetn;
    odd <= !odd;
    if (busy) cycles <= cycles + 1;
    if (m_axi_arvalid && m_axi_arready) begin
      used[m_axi_arid] <= 1;
      fill[m_axi_arid] <= 0;
      asked <= asked + 1;
    end
    if (r_fire) begin
      buffer[m_axi_rid][fill[m_axi_rid]] <= m_axi_rdata;
      fill[m_axi_rid] <= fill[m_axi_rid] + 1;
      if (mid_burst && m_axi_rid != last_id) interleaved <= interleaved + 1;
      {mid_burst, last_id} <= {!m_axi_rlast, m_axi_rid};
      if (m_axi_rlast && read_only == 0) {to_address[m_axi_rid], to_write[m_axi_rid]} <= 2'b11;
      if (m_axi_rlast && read_only != 0) {used[m_axi_rid], finished} <= {1'b0, finished + 32'd1};
    end
    if (m_axi_awvalid && m_axi_awready)
      {to_address[m_axi_awid], addressed} <= {1'b0, addressed + 32'd1};
    if (w_fire) w_beat <= last_beat ? 0 : w_beat + 1;
    if (w_fire && last_beat) {to_write[written[1:0]], written} <= {1'b0, written + 32'd1};
    if (b_fire) {used[m_axi_bid], finished} <= {1'b0, finished + 32'd1};
    errors <= errors + 32'(r_fire && m_axi_rresp[1]) + 32'(b_fire && m_axi_bresp[1]);
    if (busy && (fault == EARLY_IRQ ? written : finished) == bursts) {busy, irq} <= 2'b01;

    if (s_axi_awvalid && s_axi_awready) {has_address, address} <= {1'b1, s_axi_awaddr};
    if (s_axi_wvalid && s_axi_wready) {has_data, data, strobes} <= {1'b1, s_axi_wdata, s_axi_wstrb};
    if (s_axi_bvalid && s_axi_bready) b_waiting <= 0;
    if (commit) begin
      {has_address, has_data, b_waiting} <= 3'b001;
      s_axi_bresp <= address > 'h24 ? 2 : 0;
      for (int i = 0; i < 4; i++)
        if (address < 'h20 && strobes[i]) settings[address[4:2]][8*i+:8] <= data[8*i+:8];
      if (address == 'h20) fault <= data;
      if (address == 'h24) {busy, irq} <= 2'b10;
    end
    if (s_axi_rready) r_waiting <= 0;
    if (s_axi_arvalid && s_axi_arready) begin
      r_waiting <= 1;
      s_axi_rresp <= fault == EXOKAY ? 1 : s_axi_araddr > 'h3c ? 3 : 0;
      case (s_axi_araddr)
        'h28: answer <= errors;
        'h2c: answer <= interleaved;
        'h30: answer <= cycles;
        'h34: answer <= beats_read;
        'h38: answer <= beats_written;
        'h3c: answer <= unreset;
        default: answer <= settings[s_axi_araddr[4:2]];
      endcase
    end

    if (!aresetn || commit && address == 'h24) begin
      {asked, addressed, written, finished, errors, interleaved, cycles} <= 0;
      {used, to_address, to_write, w_beat, mid_burst, odd} <= 0;
    end
    if (!aresetn) {busy, irq, has_address, has_data, b_waiting, r_waiting} <= 0;
  end
endmodule
