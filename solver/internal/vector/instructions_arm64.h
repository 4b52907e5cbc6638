// The vector instructions that Go's assembler lacks, under Arm's names. The suffix 4S means four singles or words of 32 bits, and
// 2D means two doubles. The arguments are the numbers of V registers, in Go's order: the result is last, and FSUB_2D(m, n, d) is
// d = n - m.
//
// To check the encodings, read them back with a disassembler:
//
//	GOARCH=arm64 go test -c -o vector.test && go tool objdump -gnu -s NEON vector.test

#define UNARY(code, n, d) WORD $((code) | (n)<<5 | (d))
#define BINARY(code, m, n, d) WORD $((code) | (m)<<16 | (n)<<5 | (d))

#define FADD_4S(m, n, d) BINARY(0x4e20d400, m, n, d)
#define FSUB_4S(m, n, d) BINARY(0x4ea0d400, m, n, d)
#define FMUL_4S(m, n, d) BINARY(0x6e20dc00, m, n, d)
#define FDIV_4S(m, n, d) BINARY(0x6e20fc00, m, n, d)
#define FSQRT_4S(n, d) UNARY(0x6ea1f800, n, d)

#define FSUB_2D(m, n, d) BINARY(0x4ee0d400, m, n, d)
#define FMUL_2D(m, n, d) BINARY(0x6e60dc00, m, n, d)
#define FDIV_2D(m, n, d) BINARY(0x6e60fc00, m, n, d)
#define FSQRT_2D(n, d) UNARY(0x6ee1f800, n, d)

// FACGT sets all bits where |n| > |m|.
#define FACGT_2D(m, n, d) BINARY(0x6ee0ec00, m, n, d)

// CLZ counts leading zeros, USHL shifts n to the left by m, and SCVTF turns whole numbers with a sign into singles.
#define CLZ_4S(n, d) UNARY(0x6ea04800, n, d)
#define USHL_4S(m, n, d) BINARY(0x6ea04400, m, n, d)
#define SCVTF_4S(n, d) UNARY(0x4e21d800, n, d)

// FCVTL turns the lower two singles into doubles, and FCVTL2 the upper two.
#define FCVTL_2D(n, d) UNARY(0x0e617800, n, d)
#define FCVTL2_2D(n, d) UNARY(0x4e617800, n, d)
