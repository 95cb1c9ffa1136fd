namespace Faultwave.Sources;

/// <summary>A moment tensor's shares of isotropic, CLVD and double-couple source. Their sizes sum to 1.</summary>
/// <param name="Isotropic">From -1, an implosion, to 1, an explosion.</param>
/// <param name="Clvd">From -1 to 1; positive where the largest deviatoric eigenvalue is a tension.</param>
/// <param name="DoubleCouple">From 0 to 1.</param>
/// <param name="DoubleCoupleMomentNm">Half the spread of the eigenvalues: the scalar moment that Global CMT prints.</param>
public readonly record struct TensorDecomposition(double Isotropic, double Clvd, double DoubleCouple, double DoubleCoupleMomentNm)
{
    /// <summary>The decomposition of Vavryčuk (2015) of a tensor that is not zero.</summary>
    public static TensorDecomposition Of(MomentTensor tensor)
    {
        (PrincipalAxis t, PrincipalAxis n, PrincipalAxis p) = tensor.Axes();
        double skew = t.ValueNm + p.ValueNm - (2 * n.ValueNm), spread = t.ValueNm - p.ValueNm;
        double clvd = 2 * skew / 3, couple = Math.Max(0, spread - Math.Abs(skew)) / 2;
        double total = Math.Abs(tensor.IsotropicNm) + Math.Abs(clvd) + couple;
        return new TensorDecomposition(tensor.IsotropicNm / total, clvd / total, couple / total, spread / 2);
    }
}
