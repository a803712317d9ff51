// Four registers on AXI4-Lite, with two planted faults: a read of the last register is never
// answered, and an answer from the third is withdrawn after one cycle, taken or not.
module subordinate (
    input  wire        clk,
    input  wire        rst,
    input  wire [ 3:0] araddr,
    input  wire        arvalid,
    output wire        arready,
    output reg  [31:0] rdata,
    output wire [ 1:0] rresp,
    output reg         rvalid,
    input  wire        rready,
    input  wire [ 3:0] awaddr,
    input  wire        awvalid,
    output wire        awready,
    input  wire [31:0] wdata,
    input  wire        wvalid,
    output wire        wready,
    output wire [ 1:0] bresp,
    output reg         bvalid,
    input  wire        bready
);
  reg [31:0] registers[0:3];
  reg hung, hasty;

  assign arready = !rvalid && !hung;
  assign awready = awvalid && wvalid && !bvalid;
  assign wready  = awready;
  assign rresp   = 2'b00;
  assign bresp   = 2'b00;

  always @(posedge clk)
    if (rst) begin
      {rvalid, bvalid, hung, hasty} <= 4'b0;
      rdata <= 32'b0;
    end else begin
      if (rready || hasty) rvalid <= 1'b0;
      if (arvalid && arready) begin
        rdata  <= registers[araddr[3:2]];
        hasty  <= araddr[3:2] == 2'd2;
        hung   <= araddr[3:2] == 2'd3;
        rvalid <= araddr[3:2] != 2'd3;
      end
      if (bready) bvalid <= 1'b0;
      if (awready) begin
        registers[awaddr[3:2]] <= wdata;
        bvalid <= 1'b1;
      end
    end
endmodule
