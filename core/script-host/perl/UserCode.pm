package UserCode;

# What the runners of pages, handlers and collectors have in common.
use strict;
use warnings;

# First in the file, so that users' code sees none of our variables.
sub evaluate_apart { return eval shift }

use JSON::PP                      ();
use Developer::Dashboard::Preload ();

our ( $SOURCE, $HAS_COMPILED );
our $ALTERNATIVE = shift @ARGV;
our ( $STASH, $PARAMS, $HTMX, $UPLOADS ) = ( {}, {}, undef, [] );

our $JSON = JSON::PP->new->utf8->allow_nonref;

# The reader of the output accepts wide characters.
$SIG{__WARN__} = sub { print STDERR $_[0] if $_[0] !~ /\AWide character in (?:print|say)/ };

sub merge {
    my ($values) = @_;
    @{$STASH}{ keys %$values } = values %$values if ref $values eq 'HASH';
    return;
}

my %HELPERS = (
    params  => sub { $PARAMS },
    htmx    => sub { $HTMX },
    uploads => sub { $UPLOADS },
    hide    => \&merge,
    void    => \&merge,
    stop    => sub { die bless { message => $_[0] // '' }, 'UserCode::Stop' },
    stash   => sub {
        my ($wanted) = @_;
        return $STASH            if !defined $wanted;
        return $STASH->{$wanted} if ref $wanted ne 'HASH';
        merge($wanted);
        return $wanted;
    },
);

sub install_helpers {
    my ($package) = @_;
    require Developer::Dashboard::DataHelper;
    require Developer::Dashboard::Zipper;
    no strict 'refs';
    *{"${package}::$_"} = $HELPERS{$_} for keys %HELPERS;
    *{"${package}::$_"} = \&{"Developer::Dashboard::DataHelper::$_"} for qw(j je);
    *{"${package}::$_"} = \&{"Developer::Dashboard::Zipper::$_"} for qw(zip unzip acmdx Ajax);
    return;
}

# Gives the values of some code, or dies with { message }. $preamble declares what the code may use.
sub run {
    my ( $name, $source, $preamble, $kind ) = @_;
    Developer::Dashboard::Preload::for_source( $source, $kind, 'main' );
    $name =~ tr/"\n/__/;
    local $HAS_COMPILED = 0;
    local $SOURCE = qq{use warnings; \$UserCode::HAS_COMPILED = 1; ();\n#line 1 "$name"\n$source};
    my @values = evaluate_apart( "no warnings; $preamble; " . 'my @v = eval $UserCode::SOURCE; die $@ if $@; @v' );
    my $error  = $@;
    return @values if !ref $error && $error eq '';
    die { message => $error->{message} } if ref $error eq 'UserCode::Stop';

    # To Perl, `const a = 1` is a valid call of the method const on the package a.
    my $is_typescript = $error =~ /^Can't locate object method "(?:const|let|var|await)" via/;
    die { message => "$error" } if !$ALTERNATIVE || $HAS_COMPILED && !$is_typescript;
    my $how = $HAS_COMPILED ? 'but looks like TypeScript' : 'and does not compile';
    die { message => "${error}This code runs as Perl, $how. Fix it, or $ALTERNATIVE.\n" };
}

sub read_all {
    my ($handle) = @_;
    binmode $handle;
    my $bytes = '';
    1 while read $handle, $bytes, 65536, length $bytes;
    return $bytes;
}

1;
