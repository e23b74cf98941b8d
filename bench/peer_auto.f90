! The equations of peer_auto.py. The forcing is an oscillator (u3, u4) with a stable cycle, since
! AUTO follows the orbits of autonomous systems.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  integer ndim, icp(*), ijac
  double precision u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *), gain
  gain = 1 - u(3)**2 - u(4)**2
  f(1) = u(2)
  f(2) = par(2) * u(3) - 0.1d0 * u(2) - u(1) - u(1)**3
  f(3) = gain * u(3) - par(1) * u(4)
  f(4) = gain * u(4) + par(1) * u(3)
  if (ijac == 0) return
  dfdu = 0
  dfdu(1, 2) = 1
  dfdu(2, 1:3) = (/ -1 - 3 * u(1)**2, -0.1d0, par(2) /)
  dfdu(3, 3:4) = (/ gain - 2 * u(3)**2, -par(1) - 2 * u(3) * u(4) /)
  dfdu(4, 3:4) = (/ par(1) - 2 * u(3) * u(4), gain - 2 * u(4)**2 /)
  if (ijac == 1) return
  dfdp(:, 1) = (/ 0d0, 0d0, -u(4), u(3) /)
  dfdp(:, 2) = (/ 0d0, u(3), 0d0, 0d0 /)
end
subroutine stpnt(ndim, u, par, t)
  integer ndim
  double precision u(ndim), par(*), t, turn
  turn = 8 * atan(1d0)
  par(1:2) = (/ 0.9d0, 0d0 /)
  par(11) = turn / par(1)
  u = (/ 0d0, 0d0, cos(turn * t), sin(turn * t) /)
end
subroutine bcnd
end
subroutine icnd
end
subroutine fopt
end
subroutine pvls
end
