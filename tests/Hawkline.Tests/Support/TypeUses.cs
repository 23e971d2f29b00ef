using System.Reflection;
using System.Reflection.Emit;

namespace Hawkline.Tests.Support;

/// <summary>Which of an assembly's outermost types use which, from their members and their compiled code.</summary>
internal static class TypeUses
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value, code => code.OperandType);

    public static HashSet<(Type User, Type Used)> In(Assembly assembly) =>
        [
            .. assembly
                .GetTypes()
                .SelectMany(type => UsedBy(type).SelectMany(Parts).Select(used => (User: Outermost(type), Used: Outermost(used))))
                .Where(use => use.Used.Assembly == assembly && IsOurs(use.User) && IsOurs(use.Used)),
        ];

    private static bool IsOurs(Type type) => type.Namespace?.StartsWith("Hawkline", StringComparison.Ordinal) == true;

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<Type> Parts(Type? type) =>
        type is null or { IsGenericParameter: true } ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : type.IsConstructedGenericType ? type.GenericTypeArguments.SelectMany(Parts).Append(type.GetGenericTypeDefinition())
        : [type];

    private static IEnumerable<Type?> UsedBy(Type type) =>
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. type.GetMethods(Declared).Select(method => method.ReturnType),
            .. type.GetMembers(Declared)
                .OfType<MethodBase>()
                .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Concat(InCode(method))),
        ];

    private static IEnumerable<Type?> InCode(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] outer = method.DeclaringType!.GetGenericArguments(),
            inner = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (int at = 0; at < code.Length;)
        {
            OperandType operand = Operands[code[at++] == 0xFE ? (short)(0xFE00 | code[at++]) : code[at - 1]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                MemberInfo member = method.Module.ResolveMember(BitConverter.ToInt32(code, at), outer, inner)!;
                yield return member as Type ?? member.DeclaringType;
                foreach (Type argument in member is MethodInfo called ? called.GetGenericArguments() : [])
                {
                    yield return argument;
                }
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
