package dense

import "math"

// SolveComplex replaces b by a⁻¹·b, by Gaussian elimination with partial pivoting, and spoils a. Both
// are stored by rows, and have n of them. It is meant for small matrices.
func SolveComplex(n int, a, b []complex128) error { return eliminate(n, a, b, complexPivot) }

// SolveReal is SolveComplex for real matrices.
func SolveReal(n int, a, b []float64) error { return eliminate(n, a, b, realPivot) }

// complexPivot finds the largest entry of column k, from row k down.
func complexPivot(n int, a []complex128, k int) (row int, largest float64) {
	for i := k; i < n; i++ {
		if size := math.Abs(real(a[i*n+k])) + math.Abs(imag(a[i*n+k])); size > largest {
			row, largest = i, size
		}
	}
	return row, largest
}

func realPivot(n int, a []float64, k int) (row int, largest float64) {
	for i := k; i < n; i++ {
		if size := math.Abs(a[i*n+k]); size > largest {
			row, largest = i, size
		}
	}
	return row, largest
}

func eliminate[T float64 | complex128](n int, a, b []T, pivot func(n int, a []T, k int) (int, float64)) error {
	if n == 0 {
		return nil
	}
	cols := len(b) / n
	for k := range n {
		best, largest := pivot(n, a, k)
		if largest == 0 {
			return ErrSingular
		}
		pivotRow, pivotRight := a[k*n+k:(k+1)*n], b[k*cols:][:cols]
		if best != k {
			exchange(pivotRow, a[best*n+k:])
			exchange(pivotRight, b[best*cols:])
		}
		pivotRow[0] = 1 / pivotRow[0]
		for i := k + 1; i < n; i++ {
			factor := a[i*n+k] * pivotRow[0]
			subtract(a[i*n+k+1:], factor, pivotRow[1:])
			subtract(b[i*cols:], factor, pivotRight)
		}
	}
	for k := n - 1; k >= 0; k-- {
		row := b[k*cols:][:cols]
		for j := range row {
			sum := row[j]
			for i := k + 1; i < n; i++ {
				sum -= a[k*n+i] * b[i*cols+j]
			}
			row[j] = sum * a[k*n+k]
		}
	}
	return nil
}

func exchange[T any](a, b []T) {
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}

func subtract[T float64 | complex128](from []T, factor T, x []T) {
	from = from[:len(x)]
	for i := range x {
		from[i] -= factor * x[i]
	}
}
