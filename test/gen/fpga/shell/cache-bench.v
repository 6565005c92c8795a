// Reads the words that trace.txt lists, each after its pause, through the cache and the flash model.
module cache_bench (
  input wire clk
);
  reg rst = 1, req = 0;
  reg [23:0] addr = 0, next_addr;
  reg [31:0] pause = 1, next_pause, waited = 0;
  reg [3:0] lines, pad_levels, pad_driven = 0;
  reg cs_n = 1;
  wire ack, selected;
  wire [15:0] rdata;
  wire [3:0] levels, driven, io;
  bufif1 pads [3:0] (io, pad_levels, pad_driven);

  flash_cache cache (
    .clk(clk), .rst(rst), .mem_req(req), .mem_addr(addr), .mem_ack(ack), .mem_rdata(rdata),
    .lines(lines), .flash_selected(selected), .flash_levels(levels), .flash_driven(driven)
  );
  spi_flash flash (.clk(clk), .cs_n(cs_n), .sck(!clk), .io0(io[0]), .io1(io[1]), .io2(io[2]), .io3(io[3]));

  integer trace;
  initial trace = $fopen("trace.txt", "r");
  always @(posedge clk) begin
    rst <= 0;
    {lines, pad_levels, pad_driven, cs_n} <= {io, levels, driven, !selected};
    waited <= req && !ack ? waited + 1 : 0;
    if (pause != 0) {pause, req} <= {pause - 32'd1, pause == 1};
    if (rst || ack) begin
      if (!rst) $display("=w %0d %0d", rdata, waited);
      if ($fscanf(trace, "%d %d\n", next_pause, next_addr) != 2) $finish;
      {addr, pause, req} <= {next_addr, next_pause, next_pause == 0};
    end
    if (waited == 20000) $finish;
  end
endmodule
