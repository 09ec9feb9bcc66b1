// GUDHI's Čech complex of equal balls. Reads "n radius" and the centres from standard input.
// Prints the seconds that construction took, then every simplex, one to a line.

#include <CGAL/Epick_d.h>
#include <gudhi/Cech_complex.h>
#include <gudhi/Simplex_tree.h>

#include <chrono>
#include <iostream>
#include <vector>

using Kernel = CGAL::Epick_d<CGAL::Dimension_tag<DIMENSION>>;
using Tree = Gudhi::Simplex_tree<>;

int main() {
  std::size_t count;
  double radius;
  std::cin >> count >> radius;
  std::vector<Kernel::Point_d> centres;
  for (std::vector<double> row(DIMENSION); centres.size() < count;) {
    for (double& x : row) std::cin >> x;
    centres.emplace_back(row.begin(), row.end());
  }

  const auto start = std::chrono::steady_clock::now();
  Tree tree;
  Gudhi::cech_complex::Cech_complex<Kernel, Tree>(centres, radius).create_complex(tree, 60);
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;

  std::cout << spent.count() << '\n';
  for (auto simplex : tree.complex_simplex_range()) {
    for (auto vertex : tree.simplex_vertex_range(simplex)) std::cout << vertex << ' ';
    std::cout << '\n';
  }
}
