// A host and a memory around MeritZ, in four states. Every input is X whenever AXI allows, and no
// output may be X after the reset. host.hex holds {read, address, data} for the control port.
module Bench #(parameter AXI_BITS = 64, BYTES = 1, STEPS = 1, MAX_CYCLES = 1);
  localparam LINE = AXI_BITS / 8;

  reg aclk = 0, aresetn = 0;
  wire irq;
  reg s_axi_awvalid = 0, s_axi_wvalid = 0, s_axi_arvalid = 0, s_axi_bready = 1, s_axi_rready = 1;
  reg [12:0] s_axi_awaddr, s_axi_araddr;
  reg [31:0] s_axi_wdata;
  reg [3:0] s_axi_wstrb;
  wire s_axi_awready, s_axi_wready, s_axi_arready, s_axi_bvalid, s_axi_rvalid;
  wire [1:0] s_axi_bresp, s_axi_rresp;
  wire [31:0] s_axi_rdata;

  wire m_axi_arvalid, m_axi_awvalid, m_axi_wvalid, m_axi_wlast, m_axi_rready, m_axi_bready;
  wire m_axi_arid, m_axi_awid, m_axi_arlock, m_axi_awlock;
  wire [31:0] m_axi_araddr, m_axi_awaddr;
  wire [7:0] m_axi_arlen, m_axi_awlen;
  wire [2:0] m_axi_arsize, m_axi_awsize, m_axi_arprot, m_axi_awprot;
  wire [1:0] m_axi_arburst, m_axi_awburst;
  wire [3:0] m_axi_arcache, m_axi_awcache;
  wire [AXI_BITS-1:0] m_axi_wdata;
  wire [AXI_BITS/8-1:0] m_axi_wstrb;
  reg m_axi_arready = 0, m_axi_awready = 0, m_axi_wready = 0, m_axi_rvalid = 0, m_axi_bvalid = 0;
  reg m_axi_rid, m_axi_bid, m_axi_rlast;
  reg [1:0] m_axi_rresp, m_axi_bresp;
  reg [AXI_BITS-1:0] m_axi_rdata;

  MeritZ processor (.*);

  reg [7:0] memory[0:BYTES-1];
  reg [63:0] host[0:STEPS-1];
  int cycles = 0, readAt, readLeft = 0, writeAt, responses = 0;
  reg writing = 0;

  always #5 aclk = !aclk;

  function automatic bit often();
    return $urandom % 4 != 0;
  endfunction

  always @(posedge aclk) if (aresetn) begin
    if (^{irq, s_axi_awready, s_axi_wready, s_axi_arready, s_axi_bvalid, s_axi_rvalid, s_axi_bresp,
          s_axi_rresp, s_axi_rdata, m_axi_arvalid, m_axi_awvalid, m_axi_wvalid, m_axi_wlast,
          m_axi_rready, m_axi_bready, m_axi_arid, m_axi_awid, m_axi_arlock, m_axi_awlock,
          m_axi_araddr, m_axi_awaddr, m_axi_arlen, m_axi_awlen, m_axi_arsize, m_axi_awsize,
          m_axi_arprot, m_axi_awprot, m_axi_arburst, m_axi_awburst, m_axi_arcache, m_axi_awcache,
          m_axi_wdata, m_axi_wstrb} === 1'bx)
      $fatal(1, "an output is X in cycle %0d", cycles);
    cycles++;
    if (cycles > MAX_CYCLES) $fatal(1, "no interrupt");
  end

  always @(posedge aclk) if (aresetn) begin : reads
    if (m_axi_arvalid && m_axi_arready) begin
      readAt = m_axi_araddr;
      readLeft = m_axi_arlen + 1;
    end
    if (!m_axi_rvalid || m_axi_rready) begin
      m_axi_rvalid <= 0;
      {m_axi_rid, m_axi_rlast, m_axi_rresp, m_axi_rdata} <= 'x;
      if (readLeft > 0 && often()) begin
        {m_axi_rvalid, m_axi_rid, m_axi_rlast, m_axi_rresp} <= {2'b10, readLeft == 1, 2'b00};
        for (int w = 0; w < LINE; w++) m_axi_rdata[8*w+:8] <= memory[readAt+w];
        readAt += LINE;
        readLeft--;
      end
    end
    m_axi_arready <= readLeft == 0 && often();
  end

  always @(posedge aclk) if (aresetn) begin : writes
    if (m_axi_awvalid && m_axi_awready) begin
      writeAt = m_axi_awaddr;
      writing = 1;
    end
    if (m_axi_wvalid && m_axi_wready) begin
      for (int w = 0; w < LINE; w++) if (m_axi_wstrb[w]) memory[writeAt+w] = m_axi_wdata[8*w+:8];
      writeAt += LINE;
      writing = !m_axi_wlast;
      responses += m_axi_wlast;
    end
    if (m_axi_bvalid && m_axi_bready) responses--;
    m_axi_bvalid <= responses > 0;
    {m_axi_bid, m_axi_bresp} <= responses > 0 ? 3'b000 : 3'bxxx;
    m_axi_awready <= !writing && often();
    m_axi_wready <= writing && often();
  end

  // The port is idle between accesses, so it takes an address and its data at once.
  task access(input isRead, input [12:0] address, input [31:0] data);
    if (isRead) {s_axi_arvalid, s_axi_araddr} <= {1'b1, address};
    else {s_axi_awvalid, s_axi_wvalid, s_axi_wstrb, s_axi_awaddr, s_axi_wdata} <= {6'h3f, address, data};
    @(posedge aclk);
    {s_axi_arvalid, s_axi_awvalid, s_axi_wvalid} <= 0;
    {s_axi_araddr, s_axi_awaddr, s_axi_wdata, s_axi_wstrb} <= 'x;
    do @(posedge aclk); while (!s_axi_bvalid && !s_axi_rvalid);
    if (isRead) $display("read %0d", s_axi_rdata);
  endtask

  initial begin
    $readmemh("memory.hex", memory);
    $readmemh("host.hex", host);
    @(posedge aclk);  // One cycle of reset is enough.
    aresetn <= 1;
    @(posedge aclk);
    for (int step = 0; step < STEPS; step++) begin
      while (host[step][63] && !irq) @(posedge aclk);
      access(host[step][63], host[step][44:32], host[step][31:0]);
    end
    $writememh("after.hex", memory);
    $finish;
  end
endmodule
