// A manager that writes four registers and reads them back, a little slowly.
module testbench;
  parameter SHIELDED = 0;
  localparam GIVE_UP = 200;

  reg clk = 1'b0, rst = 1'b1, clear = 1'b0;
  reg arvalid = 1'b0, rready = 1'b0, awvalid = 1'b0, wvalid = 1'b0, bready = 1'b0;
  reg [3:0] address = 4'b0;
  reg [31:0] wdata = 32'b0;
  always #5 clk = !clk;

  // What the subordinate drives, what the firewall makes of it, and what the manager sees.
  wire [40:0] raw, safe;
  wire arready, rvalid, awready, wready, bvalid, tripped;
  wire [1:0] rresp, bresp;
  wire [31:0] rdata;
  assign {rdata, bresp, rresp, bvalid, wready, awready, rvalid, arready} = SHIELDED ? safe : raw;

  subordinate device (
      .clk(clk), .rst(rst), .araddr(address), .arvalid(arvalid), .rready(rready),
      .awaddr(address), .awvalid(awvalid), .wdata(wdata), .wvalid(wvalid), .bready(bready),
      .arready(raw[0]), .rvalid(raw[1]), .awready(raw[2]), .wready(raw[3]), .bvalid(raw[4]),
      .rresp(raw[6:5]), .bresp(raw[8:7]), .rdata(raw[40:9]));

  firewall guard (
      .clk(clk), .rst(rst), .clear(clear), .tripped(tripped),
      .arvalid(arvalid), .rready(rready), .awvalid(awvalid), .wvalid(wvalid), .bready(bready),
      .arready(raw[0]), .rvalid(raw[1]), .awready(raw[2]), .wready(raw[3]), .bvalid(raw[4]),
      .rresp(raw[6:5]), .bresp(raw[8:7]), .rdata(raw[40:9]),
      .arready_safe(safe[0]), .rvalid_safe(safe[1]), .awready_safe(safe[2]),
      .wready_safe(safe[3]), .bvalid_safe(safe[4]), .rresp_safe(safe[6:5]),
      .bresp_safe(safe[8:7]), .rdata_safe(safe[40:9]));

  task write(input [1:0] index, input [31:0] value);
    begin
      {address, wdata, awvalid, wvalid, bready} <= {index, 2'b00, value, 3'b111};
      @(posedge clk);
      while (!bvalid) begin
        if (awready) awvalid <= 1'b0;
        if (wready) wvalid <= 1'b0;
        @(posedge clk);
      end
      bready <= 1'b0;
    end
  endtask

  integer waited;
  task read(input [1:0] index);
    begin
      {address, arvalid} <= {index, 2'b00, 1'b1};
      @(posedge clk);
      for (waited = 0; waited < GIVE_UP && !(rvalid && rready); waited = waited + 1) begin
        if (arready) arvalid <= 1'b0;
        if (waited == 3) rready <= 1'b1;
        @(posedge clk);
      end
      if (waited == GIVE_UP) $display("  register %0d: the bus is locked", index);
      else if (rresp != 2'b00) $display("  register %0d: SLVERR after %0d cycles", index, waited);
      else $display("  register %0d: %0d", index, rdata);
      // Software would now look at `tripped`, and clear it.
      {arvalid, rready, clear} <= 3'b001;
      @(posedge clk) clear <= 1'b0;
    end
  endtask

  integer i;
  initial begin
    @(posedge clk) rst <= 1'b0;
    for (i = 0; i < 4; i = i + 1) write(i, 100 + i);
    for (i = 0; i < 5; i = i + 1) read(i);
    $finish(0);
  end
endmodule
