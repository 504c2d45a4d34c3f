title: Benchmark
url: https://example.com/
